import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../errors.js';
import { REPORT_FILE } from '../../report/formatter.js';
import { format } from '../../report/index.js';
import { reopen } from '../../run/index.js';
import type { CiJob } from './api.js';
import { fitComment } from './fit.js';
import { githubJob } from './github.js';
import { gitlabJob } from './gitlab.js';

interface CommentSettings {
  /** Tells the comments of two jobs apart. */
  name?: string;
  link?: string;
}

const SHORT_COMMIT_DIGITS = 7;

/**
 * Puts the result of the crawl in `out` on the job's pull request, in place of the last one, and says what it did.
 * The verdict is the crawl's, so a comment that cannot be written is no error.
 */
export async function comment(out: string, { name = '', link }: CommentSettings): Promise<string> {
  if (!/^[\w./-]*$/.test(name) || name.includes('--')) {
    throw new InputError('--name takes letters, digits, dots, slashes and single hyphens, such as "preview".');
  }
  if (link && !(/^https?:/.test(link) && URL.canParse(link))) throw new InputError('--link must be a web address.');
  const job = jobIn(process.env);
  const mark = `<!-- rendercrawl${name && ` ${name}`} -->`;
  const result = existsSync(join(out, REPORT_FILE)) ? await markdownOf(out) : undefined;
  const footer = [
    result && `[Open the report](<${link ? new URL(link).href : job.reportUrl(out)}>)`,
    `[Log](<${job.pageUrl}>)`,
    name && `\`${name}\``,
    job.commit && `commit ${job.commit.slice(0, SHORT_COMMIT_DIGITS)}`,
  ];
  const text =
    result ?? '## ❌ rendercrawl could not run\n\nThe job ended before there was a report. Its log says why.\n';
  const body = `${mark}\n${text}\n${footer.filter(Boolean).join(' · ')}\n`;
  try {
    const thread = await job.openThread();
    const earlier = (await thread.ownComments()).find((one) => one.body?.startsWith(mark));
    await (earlier ? thread.replace(earlier.id, body) : thread.add(body));
    return `${earlier ? 'Updated' : 'Wrote'} the comment.`;
  } catch (error) {
    return `No comment was written. ${messageOf(error)}`;
  }
}

function jobIn(env: NodeJS.ProcessEnv): CiJob {
  if (env.GITLAB_CI) return gitlabJob(env);
  if (env.GITHUB_REPOSITORY) return githubJob(env);
  throw new InputError(
    'comment runs in a job of GitHub Actions or GitLab CI. Elsewhere, "rendercrawl report --format markdown" prints the text.',
  );
}

/** With the options of the crawl, whatever the config says, so that the verdict is the same. */
async function markdownOf(out: string): Promise<string> {
  const audited = await reopen(out, []);
  try {
    return fitComment([...(await format('markdown', audited, { out, colour: false }))].join(''));
  } finally {
    audited.close();
  }
}
