import type { ChildProcess } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { InputError, RunError } from '../errors.js';
import { pageUrl } from '../model/url/url.js';
import type { Options } from '../options/schema.js';
import { loadAccess } from '../visit/access.js';
import { Deadline } from '../visit/deadline.js';
import { HttpClient } from '../visit/http/client.js';
import type { RequestPolicy } from '../visit/visitor.js';
import { spawnTree } from './process-tree.js';
import { ServerLog } from './server-output/log.js';
import { resolveStart } from './start-urls.js';

/** The user's server, as started by --start-command. */
export interface Server {
  /** Aborts if the command fails, with a RunError that shows its last output. */
  died: AbortSignal;
  log: ServerLog;
  stop(): Promise<void>;
}

const POLL_MS = 100;
const KEPT_CHARS = 8000;
const SHOWN_LINES = 20;
/** Output can arrive just after the exit event. */
const LATE_OUTPUT_MS = 100;
/** What a proxy or a framework says while the application behind it is starting. */
const NOT_READY: ReadonlySet<number> = new Set([502, 503, 504]);

/** Runs the command, and resolves once the first start URL answers. */
export async function startServer(command: string, options: Options, signal?: AbortSignal): Promise<Server> {
  const probe = await createProbe(options);
  try {
    if (await probe.isUp()) {
      throw new RunError(
        `${probe.url} answers already, so the crawl would not reach the server of --start-command. Stop the other server, or crawl it by its URL, without --start-command.`,
      );
    }
    const { child, stop } = spawnTree(command);
    const failure = keepOutput(child);
    const log = new ServerLog();
    for (const stream of [child.stdout, child.stderr]) stream?.on('data', log.reader());
    const died = watchExit(child, failure);
    try {
      const ended = AbortSignal.any(signal ? [died, signal] : [died]);
      if (await waitFor(probe, options.startTimeout * 1000, ended)) return { died, log, stop };
      throw failure(
        `did not answer at ${probe.url} within ${options.startTimeout} s. Check the port, or raise --start-timeout.`,
      );
    } catch (error) {
      await stop();
      throw error;
    }
  } finally {
    await probe.close();
  }
}

interface Probe {
  url: string;
  isUp(): Promise<boolean>;
  close(): Promise<void>;
}

export async function createProbe(options: Options): Promise<Probe> {
  const start = await resolveStart(options);
  if ('directory' in start) {
    throw new InputError('--start-command needs the URL of its server, not a folder. A folder is served without it.');
  }
  const first = start.urls[0] as URL;
  const url = pageUrl(first);
  const urls = start.mayFallBackToHttp.has(first.href) ? [url, url.replace(/^https:/, 'http:')] : [url];
  // No secret is sent to a port whose owner is not known yet, and a refusal shows that a server is there.
  const access = await loadAccess(options, {
    isTrusted: () => false,
    startUrls: urls.map((each) => new URL(each)),
    isServedHere: true,
  });
  const client = new HttpClient({ ...options, access, timeoutMs: options.timeout * 1000, insecure: true });
  const policy: RequestPolicy = {
    refuse: async (next) => (urls.includes(pageUrl(next)) ? undefined : 'out-of-scope'),
    pace: async () => {},
  };
  const answers = async (address: string): Promise<boolean> => {
    const { status, redirects } = (await client.request({ url: address, policy })).visit;
    return status === null ? redirects.length > 0 : !NOT_READY.has(status);
  };
  return { url, isUp: async () => (await Promise.all(urls.map(answers))).includes(true), close: () => client.close() };
}

/** False if the time runs out. */
async function waitFor({ isUp }: Probe, ms: number, signal: AbortSignal): Promise<boolean> {
  const deadline = new Deadline(ms);
  const aborted = new Promise((resolve) => signal.addEventListener('abort', resolve));
  while (deadline.leftMs > 0 && !signal.aborted) {
    if ((await deadline.race(Promise.race([isUp(), aborted]))) === true) return true;
    await deadline.sleep(POLL_MS);
  }
  signal.throwIfAborted();
  return false;
}

type Failure = (what: string) => RunError;

/** The command itself is never repeated, since it may set a secret. */
function keepOutput({ stdout, stderr }: ChildProcess): Failure {
  let output = '';
  for (const stream of [stdout, stderr]) {
    stream?.setEncoding('utf8').on('data', (text) => {
      output = (output + text).slice(-KEPT_CHARS);
    });
  }
  return (what) => {
    const lines = stripVTControlCharacters(output).match(/[^\r\n]*\S[^\r\n]*/g) ?? [];
    const shown = lines.slice(-SHOWN_LINES).map((line) => `| ${line}`);
    const ending = shown.length > 0 ? ['Its last output:', ...shown] : ['It printed nothing.'];
    return new RunError([`The server of --start-command ${what}`, ...ending].join('\n'));
  };
}

/** An exit with 0 is no failure: the command may have left its server running in the background. */
function watchExit(child: ChildProcess, failure: Failure): AbortSignal {
  const died = new AbortController();
  child.once('error', ({ message }) => died.abort(failure(`could not be started: ${message}.`)));
  child.once('exit', async (code, signal) => {
    if (code === 0) return;
    await sleep(LATE_OUTPUT_MS);
    died.abort(failure(signal ? `was ended by ${signal}.` : `exited with code ${code}.`));
  });
  return died.signal;
}
