import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { create } from '../files.js';
import { defaultBranchesOf } from '../git.js';
import {
  dashed,
  type Job,
  type JobKind,
  jobFor,
  LINKS_FILE,
  REPORT_FOLDER,
  type Setup,
  within,
  yamlOf,
} from './commands.js';

const expression = (text: string): string => `\${{ ${text} }}`;

const IS_PULL_REQUEST = "github.event_name == 'pull_request'";
const IS_BRANCH = "github.event_name != 'pull_request'";
/** Also after a crawl that failed. */
const afterwards = (...conditions: string[]): string => expression(['!cancelled()', ...conditions].join(' && '));
/** A cache is never written twice, so each run has a key of its own, and the newest is found by its prefix. */
const THIS_RUN = ['sha', 'run_id', 'run_attempt'].map((name) => expression(`github.${name}`)).join('-');

/** Writes a workflow for each kind of job. Yields what it did. */
export async function* writeGitHubJobs(kinds: JobKind[], setup: Setup): AsyncIterable<string> {
  for (const kind of kinds) yield await create(fileFor(kind, setup), () => WORKFLOWS[kind](jobFor(kind, setup), setup));
}

function fileFor(kind: JobKind, setup: Setup): string {
  const pathOf = (name: string): string => join(setup.project.root, '.github/workflows', `${name}.yml`);
  const { name } = jobFor(kind, setup);
  const usual = pathOf(dashed('rendercrawl', kind === 'gate' ? '' : kind));
  // In a monorepo, another project may have the usual name.
  const owner = existsSync(usual) ? /^name: (rendercrawl\S*)/m.exec(readFileSync(usual, 'utf8'))?.[1] : undefined;
  return owner === undefined || owner === name ? usual : pathOf(name);
}

const WORKFLOWS: Record<JobKind, (job: Job, setup: Setup) => string> = {
  gate: (job, setup) =>
    yamlOf(
      ['The default branch keeps its report in the cache, and a pull request fails on errors that are new since.'],
      {
        name: job.name,
        on: { push: { branches: defaultBranchesOf(setup.project.root) }, pull_request: {}, workflow_dispatch: {} },
        permissions: { contents: 'read', 'pull-requests': 'write' },
        concurrency: {
          group: `${job.name}-${expression('github.ref')}`,
          'cancel-in-progress': expression(IS_PULL_REQUEST),
        },
        jobs: jobsOf(job, setup, [
          restoreBaseline(job, expression('github.event.pull_request.base.sha')),
          { name: 'Crawl, and compare with the default branch', if: IS_PULL_REQUEST, run: job.compare },
          { name: 'Crawl, and keep the report as the baseline', if: IS_BRANCH, run: job.compareAndKeep },
          saveBaseline(job, IS_BRANCH),
          upload(job),
          comment(job, IS_PULL_REQUEST),
        ]),
      },
    ),

  preview: (job, setup) =>
    yamlOf(['Crawls each preview that a host reports as deployed, and compares it with the default branch.'], {
      name: job.name,
      on: { deployment_status: {} },
      permissions: { contents: 'read', 'pull-requests': 'write' },
      jobs: jobsOf(
        job,
        setup,
        [
          restoreBaseline(job),
          {
            name: 'Crawl the preview',
            env: { PREVIEW_URL: expression('github.event.deployment_status.environment_url') },
            run: job.compare,
          },
          upload(job),
          comment(job),
        ],
        [
          "github.event.deployment_status.state == 'success'",
          'github.event.deployment_status.environment_url',
          "!contains(github.event.deployment.environment, 'production')",
        ].join(' && '),
      ),
    }),

  nightly: (job, setup) =>
    yamlOf(['Crawls production, and fails on errors that are new since last night.'], {
      name: job.name,
      // Not on the hour, when GitHub delays or drops scheduled runs.
      on: { schedule: [{ cron: '23 3 * * *' }], workflow_dispatch: {} },
      permissions: { contents: 'read' },
      jobs: jobsOf(job, setup, [
        restoreBaseline(job),
        { name: 'Crawl production', run: job.compareAndKeep },
        saveBaseline(job),
        upload(job),
      ]),
    }),
};

function jobsOf({ folder, name, setup }: Job, { project }: Setup, own: object[], condition?: string): object {
  const links = { path: within(folder, LINKS_FILE), key: `${name}-links-${THIS_RUN}` };
  const steps = [
    { uses: 'actions/checkout@v7', with: { 'persist-credentials': false } },
    { uses: 'actions/setup-node@v7', with: { 'node-version': project.node.version } },
    ...setup.map((step) => ({ run: step.run, 'working-directory': step.folder === '' ? '.' : step.folder })),
    {
      name: 'Restore the cache of external links',
      uses: 'actions/cache/restore@v6',
      with: { ...links, 'restore-keys': `${name}-links-` },
    },
    ...own,
    {
      name: 'Save the external links',
      if: afterwards(`hashFiles('${links.path.replaceAll("'", "''")}') != ''`),
      uses: 'actions/cache/save@v6',
      with: links,
    },
  ];
  const defaults = folder ? { run: { 'working-directory': folder } } : undefined;
  return { crawl: { if: condition, 'runs-on': 'ubuntu-latest', 'timeout-minutes': 60, defaults, steps } };
}

/** That of `commit` if there is one, and otherwise the newest. */
function restoreBaseline({ folder, baseline: { key, path } }: Job, commit?: string): object {
  const prefixes = [...(commit ? [`${key}-${commit}`] : []), `${key}-`];
  return {
    name: 'Restore the baseline',
    uses: 'actions/cache/restore@v6',
    with: { path: within(folder, path), key: `${key}-${THIS_RUN}`, 'restore-keys': prefixes.join('\n') },
  };
}

function saveBaseline({ folder, baseline: { key, path } }: Job, ...conditions: string[]): object {
  return {
    name: 'Save the baseline',
    if: afterwards(...conditions),
    uses: 'actions/cache/save@v6',
    with: { path: within(folder, path), key: `${key}-${THIS_RUN}` },
  };
}

function upload({ folder }: Job): object {
  return {
    name: 'Upload the report',
    id: 'report',
    if: afterwards(),
    uses: 'actions/upload-artifact@v7',
    with: { name: REPORT_FOLDER, path: within(folder, REPORT_FOLDER) },
  };
}

function comment(job: Job, ...conditions: string[]): object {
  return {
    name: 'Comment on the pull request',
    if: afterwards(...conditions),
    env: { GITHUB_TOKEN: expression('github.token'), REPORT_URL: expression('steps.report.outputs.artifact-url') },
    run: `${job.comment} --link="$REPORT_URL"`,
  };
}
