import { relative, sep } from 'node:path';
import { RunError } from '../../errors.js';
import { PAGE_FILE } from '../../report/formatter.js';
import { apiAt, type CiJob } from './api.js';

interface Note {
  id: number;
  body?: string;
  author?: { id?: number };
}

const NEEDS_TOKEN =
  'GITLAB_TOKEN must hold a project access token with the scope "api"; a fork gets none. The result is in the log and the test report of this job.';

export function gitlabJob(env: NodeJS.ProcessEnv): CiJob {
  // A branch pipeline knows its merge requests only as "group/project!12".
  const [, path, number] = /^([^!,]+)!(\d+)/.exec(env.CI_OPEN_MERGE_REQUESTS ?? '') ?? [];
  const request = env.CI_MERGE_REQUEST_IID ?? number;
  const project = env.CI_MERGE_REQUEST_PROJECT_ID ?? path ?? env.CI_PROJECT_ID ?? '';
  return {
    commit: env.CI_MERGE_REQUEST_SOURCE_BRANCH_SHA || env.CI_COMMIT_SHA,
    pageUrl: env.CI_JOB_URL ?? '',
    reportUrl(out) {
      const folder = relative(env.CI_PROJECT_DIR ?? '.', out).split(sep);
      return `${env.CI_JOB_URL}/artifacts/file/${[...folder, PAGE_FILE].map(encodeURIComponent).join('/')}`;
    },
    async openThread() {
      if (!request) throw new RunError('This pipeline belongs to no merge request.');
      if (!env.GITLAB_TOKEN) throw new RunError(NEEDS_TOKEN);
      const api = apiAt(env.CI_API_V4_URL ?? 'https://gitlab.com/api/v4', env.GITLAB_TOKEN, NEEDS_TOKEN);
      const notes = `/projects/${encodeURIComponent(project)}/merge_requests/${request}/notes`;
      return {
        async ownComments() {
          const self = await api.call<Note['author']>('GET', '/user').catch(() => undefined);
          return (await api.list<Note>(notes)).filter(({ author }) => !self?.id || author?.id === self.id);
        },
        add: (body) => api.call('POST', notes, { body }),
        replace: (id, body) => api.call('PUT', `${notes}/${id}`, { body }),
      };
    },
  };
}
