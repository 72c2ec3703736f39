import { readFileSync } from 'node:fs';
import { RunError } from '../../errors.js';
import { type Api, apiAt, type CiJob } from './api.js';

interface PullRequest {
  number: number;
  state?: string;
  head?: { sha?: string };
}

interface Comment {
  id: number;
  body?: string;
  user?: { id?: number; type?: string };
}

const NO_RIGHT =
  'A pull request from a fork may not comment, and any other needs "pull-requests: write". The result is in the summary of this run.';

export function githubJob(env: NodeJS.ProcessEnv): CiJob {
  const event: { pull_request?: PullRequest } = env.GITHUB_EVENT_PATH
    ? JSON.parse(readFileSync(env.GITHUB_EVENT_PATH, 'utf8'))
    : {};
  const commit = event.pull_request?.head?.sha ?? env.GITHUB_SHA;
  const pageUrl = `${env.GITHUB_SERVER_URL ?? 'https://github.com'}/${env.GITHUB_REPOSITORY}/actions/runs/${env.GITHUB_RUN_ID}`;
  const repository = `/repos/${env.GITHUB_REPOSITORY}`;

  /** A deployment names only its commit. That of a pull request which has moved on is left out. */
  const pullRequestOf = async (api: Api): Promise<PullRequest | undefined> => {
    const pulls = await api.list<PullRequest>(`${repository}/commits/${commit}/pulls`);
    return pulls.find(({ state, head }) => state === 'open' && head?.sha === commit);
  };

  return {
    commit,
    pageUrl,
    reportUrl: () => `${pageUrl}#artifacts`,
    async openThread() {
      if (!env.GITHUB_TOKEN) throw new RunError('GITHUB_TOKEN is not set. Give it to this step in "env".');
      const api = apiAt(env.GITHUB_API_URL ?? 'https://api.github.com', env.GITHUB_TOKEN, NO_RIGHT);
      const pull = event.pull_request ?? (await pullRequestOf(api));
      if (!pull) throw new RunError('This commit is the head of no open pull request.');
      const comments = `${repository}/issues/${pull.number}/comments`;
      return {
        async ownComments() {
          // A workflow's own token is no user's, and writes as a bot.
          const self = await api.call<Comment['user']>('GET', '/user').catch(() => undefined);
          const all = await api.list<Comment>(comments);
          return all.filter(({ user }) => (self?.id ? user?.id === self.id : user?.type !== 'User'));
        },
        add: (body) => api.call('POST', comments, { body }),
        replace: (id, body) => api.call('PATCH', `${repository}/issues/comments/${id}`, { body }),
      };
    },
  };
}
