import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseDocument } from 'yaml';
import { decodeText } from '../../text/decode.js';
import { create } from '../files.js';
import {
  type Job,
  type JobKind,
  jobFor,
  LINKS_FILE,
  quoted,
  REPORT_FOLDER,
  type Setup,
  within,
  yamlOf,
} from './commands.js';

const MAIN_FILE = '.gitlab-ci.yml';
const NOT_SCHEDULED = '$CI_PIPELINE_SOURCE != "schedule"';

/** How the jobs fit into the project's pipeline. */
interface Pipeline {
  /** The rule for a proposed change. */
  isChange: string;
  /** Keys that keep a job clear of the pipeline's stages and defaults. */
  own: object;
}

const HEADINGS: Record<JobKind, string[]> = {
  gate: [
    'The default branch keeps its report in the cache, and a merge request fails on errors that are new since.',
    'For a comment on the merge request, put a project access token with the scope "api" in the variable GITLAB_TOKEN.',
  ],
  preview: ['The preview job crawls PREVIEW_URL. Set it in the dotenv report of the job that deploys the preview.'],
  nightly: ['The nightly job needs a schedule: Build > Pipeline schedules.'],
};

/** Writes .gitlab-ci.yml, or beside one that exists, files for it to include. Yields what it did. */
export async function* writeGitLabJobs(kinds: JobKind[], setup: Setup): AsyncIterable<string> {
  const main = join(setup.project.root, MAIN_FILE);
  const text = existsSync(main) ? decodeText(readFileSync(main)) : undefined;
  const pipeline = pipelineOf(text);
  const yamlFor = (some: JobKind[]): string =>
    yamlOf(
      some.flatMap((kind) => HEADINGS[kind]),
      Object.assign({}, ...some.map((kind) => jobsOf(kind, setup, pipeline))),
    );
  if (text === undefined) yield await create(main, () => yamlFor(kinds));
  const missing: string[] = [];
  for (const kind of text === undefined ? [] : kinds) {
    const { name } = jobFor(kind, setup);
    const file = `.gitlab/${name}.yml`;
    if (new RegExp(`^${name}:`, 'm').test(text ?? '')) yield `${MAIN_FILE} already has the job ${name}.`;
    else {
      yield await create(join(setup.project.root, file), () => yamlFor([kind]));
      if (!text?.includes(file)) missing.push(`  - local: ${file}`);
    }
  }
  if (missing.length > 0) yield [`Nothing runs until you add this to ${MAIN_FILE}:`, 'include:', ...missing].join('\n');
  yield* kinds.map((kind) => HEADINGS[kind].at(-1) as string);
}

/**
 * A job for merge requests, beside jobs that know only branches, would make a second pipeline, and that alone would
 * decide the merge.
 */
function pipelineOf(text: string | undefined): Pipeline {
  const isMergeRequest = '$CI_PIPELINE_SOURCE == "merge_request_event"';
  if (text === undefined) return { isChange: isMergeRequest, own: {} };
  const listed = parseDocument(text, { logLevel: 'silent' }).get('stages') as { toJSON?(): unknown } | undefined;
  const stages = [listed?.toJSON?.() ?? 'test'].flat(2);
  const isBranch = `$CI_COMMIT_BRANCH && $CI_COMMIT_BRANCH != $CI_DEFAULT_BRANCH && ${NOT_SCHEDULED}`;
  return {
    isChange: /merge_request|CI_MERGE_REQUEST|MergeRequest-Pipelines/.test(text) ? isMergeRequest : isBranch,
    own: { stage: stages.includes('test') ? 'test' : stages[0], before_script: [], after_script: [], services: [] },
  };
}

function jobsOf(kind: JobKind, setup: Setup, { isChange, own }: Pipeline): object {
  const job = jobFor(kind, setup);
  const { name, folder, compare, compareAndKeep } = job;
  const jobOf = (rule: string, crawl: string, more: object = {}): object => ({
    image: `node:${setup.project.node.version}`,
    ...own,
    needs: [],
    rules: [{ if: rule }],
    cache: cachesOf(job, crawl === compareAndKeep),
    script: [...setupOf(job), `${crawl} --format junit --output ${REPORT_FOLDER}/junit.xml`],
    artifacts: {
      when: 'always',
      paths: [within(folder, REPORT_FOLDER)],
      reports: { junit: within(folder, `${REPORT_FOLDER}/junit.xml`) },
    },
    ...more,
  });
  const comments = { after_script: [...(folder ? [enter(folder)] : []), job.comment] };
  if (kind === 'nightly') return { [name]: jobOf('$CI_PIPELINE_SOURCE == "schedule"', compareAndKeep) };
  if (kind === 'preview') {
    const crawl = `: "\${PREVIEW_URL:?must hold the address of the preview}" && ${compare}`;
    return { [name]: jobOf(isChange, crawl, { stage: '.post', needs: undefined, ...comments }) };
  }
  return {
    [name]: jobOf(isChange, compare, comments),
    [`${name}-baseline`]: jobOf(`$CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH && ${NOT_SCHEDULED}`, compareAndKeep),
  };
}

/** Without `unprotect`, a merge request could not read what the protected default branch has kept. */
function cachesOf({ name, folder, baseline }: Job, keeps: boolean): object[] {
  const shared = { unprotect: true, when: 'always' };
  return [
    { key: baseline.key, paths: [within(folder, baseline.path)], policy: keeps ? 'pull-push' : 'pull', ...shared },
    { key: `${name}-links`, paths: [within(folder, LINKS_FILE)], ...shared },
  ];
}

function setupOf({ folder, setup }: Job): string[] {
  const lines = setup.map((step) => (step.folder === undefined ? step.run : `(${enter(step.folder)} && ${step.run})`));
  return [...(folder ? [enter(folder)] : []), ...lines];
}

function enter(folder: string): string {
  return `cd "$CI_PROJECT_DIR"${folder && `/${quoted(folder)}`}`;
}
