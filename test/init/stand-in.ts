// Stands in for GitHub Actions and GitLab CI: runs a job's steps in order, with a cache and an API for comments.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { json } from 'node:stream/consumers';
import { runInNewContext } from 'node:vm';
import type { Routes } from '../../fixtures/server.js';
import { CLI, cleanEnv } from '../support/test.js';
import { write } from './support.js';

export const TOKEN = 'may-comment';

/** Both services' comments. Any other token than TOKEN may only read. */
export function commentApi(comments: { id: number; body: string; user?: object; author?: object }[]): Routes {
  return {
    '/user': { status: 403 },
    '/repos/o/r/commits/*': { json: [{ number: 7, state: 'open', head: { sha: 'abc' } }] },
    '/*': async (request) => {
      const { pathname, searchParams } = new URL(request.url, 'http://host');
      const [, id] =
        /^\/(?:repos\/o\/r\/issues\/(?:7\/)?comments|projects\/1\/merge_requests\/7\/notes)(?:\/(\d+))?$/.exec(
          pathname,
        );
      if (request.method === 'GET') return { json: comments.slice((searchParams.get('page') - 1) * 100).slice(0, 100) };
      if (request.headers.authorization !== `Bearer ${TOKEN}`) return { status: 403 };
      const { body } = await json(request);
      if (id) comments.find((one) => one.id === Number(id)).body = body;
      else comments.push({ id: comments.length + 1, body, user: { type: 'Bot' } });
      return { json: {} };
    },
  };
}

export class Runner {
  /** Newest first. */
  readonly cache: { key: string; path: string; copy: string }[] = [];
  private runs = 0;

  constructor(
    private readonly scratch: string,
    private readonly repository: string,
    private readonly api: string,
  ) {}

  /** `job` is a workflow's job, or the `runs` of an action with its `inputs`. */
  async github(job, { event_name, event = {}, token = TOKEN, inputs = {} }) {
    const { workspace, shell, log } = await this.checkOut();
    const [summary, eventFile, temp] = ['summary', 'event', 'temp'].map((name) => `${workspace}.${name}`);
    writeFileSync(eventFile, JSON.stringify(event));
    const github = { event_name, event, token, sha: 'abc', run_id: this.runs, run_attempt: 1 };
    const steps = {};
    const functions = {
      cancelled: () => false,
      contains: (text, part) => text.toLowerCase().includes(part),
      hashFiles: (path) => (existsSync(join(workspace, path)) ? 'hash' : ''),
      toJSON: JSON.stringify,
    };
    const evaluate = (text: string) =>
      runInNewContext(
        text.replace(/'[^']*'|\.([\w-]+)/g, (all, name) => (name ? `?.['${name}']` : all)),
        {
          github,
          steps,
          inputs,
          runner: { temp },
          ...functions,
        },
      ) ?? '';
    const filled = (text = '') => String(text).replace(/\$\{\{(.*?)\}\}/g, (_, inner) => evaluate(inner));
    const holds = (condition = 'true') => evaluate(condition.replace(/^\$\{\{|\}\}$/g, ''));
    let failed = false;
    for (const step of holds(job.if) ? job.steps : []) {
      if ((failed && !step.if?.includes('cancelled()')) || !holds(step.if) || step.name === 'Set up rendercrawl')
        continue;
      const [path, key] = [resolve(workspace, filled(step.with?.path)), filled(step.with?.key)];
      const place = path.slice(workspace.length);
      if (step.uses?.includes('/restore@'))
        this.restore([key, ...filled(step.with['restore-keys']).trim().split('\n')], place, path);
      if (step.uses?.includes('/save@')) this.save(key, place, path);
      if (step.uses?.includes('upload-artifact') && existsSync(path)) {
        steps[step.id] = { outputs: { 'artifact-url': `https://github.test/artifacts/${this.runs}` } };
      }
      if (!step.run) continue;
      const output = `${workspace}.output`;
      writeFileSync(output, '');
      const cwd = join(workspace, filled(step['working-directory'] ?? job.defaults?.run['working-directory']));
      const code = await shell(step.run, cwd, {
        GITHUB_ACTIONS: 'true',
        GITHUB_ACTION_PATH: join(CLI, '../..'),
        GITHUB_API_URL: this.api,
        GITHUB_REPOSITORY: 'o/r',
        GITHUB_SHA: github.sha,
        GITHUB_REF: event_name === 'push' ? 'refs/heads/main' : 'refs/pull/7/merge',
        GITHUB_EVENT_NAME: event_name,
        GITHUB_EVENT_PATH: eventFile,
        GITHUB_STEP_SUMMARY: summary,
        GITHUB_OUTPUT: output,
        ...Object.fromEntries(Object.entries(step.env ?? {}).map(([name, value]) => [name, filled(value)])),
      });
      steps[step.id] = {
        outputs: Object.fromEntries(
          readFileSync(output, 'utf8')
            .split('\n')
            .map((line) => line.split('=')),
        ),
      };
      failed ||= code !== 0;
    }
    return { failed, log: log.join(''), summary: existsSync(summary) ? readFileSync(summary, 'utf8') : '' };
  }

  async gitlab(job, variables = {}) {
    const { workspace, shell, log } = await this.checkOut();
    const env = {
      GITLAB_CI: 'true',
      CI_API_V4_URL: this.api,
      CI_PROJECT_DIR: workspace,
      CI_JOB_URL: 'https://gitlab.test/jobs/1',
      ...variables,
    };
    for (const {
      key,
      paths: [path],
    } of job.cache)
      this.restore([key], path, join(workspace, path));
    const code = await shell(job.script.join('\n'), workspace, env);
    await shell(job.after_script?.join('\n') ?? '', workspace, env);
    for (const {
      key,
      paths: [path],
      policy,
    } of job.cache)
      if (policy !== 'pull') this.save(key, path, join(workspace, path));
    return {
      failed: code !== 0,
      log: log.join(''),
      hasJUnit: existsSync(join(workspace, job.artifacts.reports.junit)),
    };
  }

  /** Nothing is installed, and no browser is started. */
  private async checkOut() {
    const workspace = join(this.scratch, `run-${++this.runs}`);
    cpSync(this.repository, workspace, { recursive: true });
    const bin = await write(join(this.scratch, 'bin'), {
      npm: '#!/bin/sh',
      npx: `#!/bin/sh\nshift 2\n[ "$1" = doctor ] || exec "${process.execPath}" "${CLI}" "$@"`,
    });
    const log: string[] = [];
    const shell = (script: string, cwd: string, variables: object) =>
      new Promise((done) => {
        const env = cleanEnv({ PATH: bin + delimiter + process.env.PATH, RENDERCRAWL_RENDER: 'false', ...variables });
        execFile('bash', ['-e', '-c', script], { cwd, env }, (error, stdout, stderr) => {
          log.push(stdout, stderr);
          done(error?.code ?? 0);
        });
      });
    return { workspace, shell, log };
  }

  private restore(prefixes: string[], place: string, to: string): void {
    const [found] = prefixes.flatMap((prefix) =>
      this.cache.filter(({ key, path }) => key.startsWith(prefix) && path === place),
    );
    if (found) cpSync(found.copy, to, { recursive: true });
  }

  private save(key: string, path: string, from: string): void {
    if (!existsSync(from)) return;
    const copy = join(mkdtempSync(join(this.scratch, 'cache-')), 'copy');
    cpSync(from, copy, { recursive: true });
    this.cache.unshift({ key, path, copy });
  }
}
