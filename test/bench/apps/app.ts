import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Where visitors come, and where the application itself listens. Each run has a network of its own. */
export const ORIGIN = 'http://127.0.0.1:7400';
export const APP_PORT = 7401;

export interface App {
  /** Its name, version and front end. */
  about: string;
  /** The conda-forge packages that it needs. */
  packages: string[];
  /** The npm packages that it needs, with any flags for `npm install`, and those among their dependencies that must be compiled. */
  npm?: { packages: string[]; compiled?: string[] };
  /** What to install for an earlier release, which `--upgrade` takes as the baseline. */
  earlier?: Partial<Pick<App, 'packages' | 'npm'>>;
  /** Starts it on `APP_PORT` and gives it some data. */
  start(machine: Machine): Promise<void>;
  /** Where a crawl starts, if not at `/`. */
  entry?: string;
  pages: string[];
  /** Returns the headers that sign a visitor in. */
  signIn?(machine: Machine): Promise<Record<string, string>>;
  /** Errors that are true of it as shipped, matched against "rule path: message". */
  shippedFaults?: { error: RegExp; seen: string }[];
  /** Without any, the application is only timed. */
  faults: Fault[];
  /** What a visitor sees of each page that the faults break. All other pages stay healthy. */
  broken: Record<string, string>;
  /** Pages that visitors would disagree about, which are not scored. */
  doubtful?: string[];
}

export interface Machine {
  /** An empty folder, which is also the home and the working folder of every command. */
  data: string;
  /** Where its npm packages are. */
  modules: string;
  /** Runs a command of its packages to its end. */
  run(command: string[], env?: Record<string, string>): Promise<string>;
  /** Starts one that goes on, and resolves when `path` answers. */
  serve(command: string[], path: string, env?: Record<string, string>): Promise<void>;
}

export interface Fault {
  url: RegExp;
  /** Only for requests that this page makes. */
  page?: RegExp;
  answer: { status: number; type: string; body: string } | 'silence' | 'reset';
}

export function json(status: number, body: unknown): Fault['answer'] {
  return { status, type: 'application/json', body: typeof body === 'string' ? body : JSON.stringify(body) };
}

export function html(status: number, body: string): Fault['answer'] {
  return { status, type: 'text/html; charset=utf-8', body };
}

/** Starts PostgreSQL, and returns the address of an empty database. */
export async function startPostgres({ run }: Machine): Promise<string> {
  await run(['initdb', '--username=postgres', '--no-sync', 'postgres']);
  await run(['pg_ctl', 'start', '--wait', '--pgdata=postgres', '--log=postgres.log', '--options=-F -k ""']);
  return 'postgres://postgres@127.0.0.1/postgres';
}

/** Gives the application some data, and returns its answer. */
export async function send(method: string, path: string, body?: object, headers: Record<string, string> = {}) {
  const init = { method, headers: { 'content-type': 'application/json', ...headers }, body: JSON.stringify(body) };
  const response = await fetch(ORIGIN + path, init);
  const text = await response.text();
  if (!response.ok) throw new Error(`${method} ${path}: ${text}`);
  return text.startsWith('{') ? JSON.parse(text) : text;
}

/** Signs in, and returns the header that holds the session's cookie. */
export async function sessionOf(path: string, account: object): Promise<{ cookie: string }> {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(ORIGIN + path, { method: 'POST', headers, body: JSON.stringify(account) });
  const cookie = response.headers.get('set-cookie')?.split(';')[0];
  if (!cookie) throw new Error(`POST ${path}: ${await response.text()}`);
  return { cookie };
}

export async function loadApps(): Promise<Map<string, App>> {
  const folder = join(import.meta.dirname, 'apps');
  const apps = new Map<string, App>();
  for (const file of readdirSync(folder)) {
    apps.set(parse(file).name, (await import(pathToFileURL(join(folder, file)).href)).default);
  }
  return apps;
}
