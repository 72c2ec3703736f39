import { appendFile } from 'node:fs/promises';
import { messageOf } from '../errors.js';
import { printable } from '../text/printable.js';

export function isGitHubActions(): boolean {
  return process.env.GITHUB_ACTIONS === 'true';
}

/** The runner obeys `::` at the start of a line and `##[` anywhere, so a site's text must not spell either in the log. */
export function withoutCommands(text: string): string {
  return text.replace(/^(\s*):(?=:)/gm, '$1: ').replaceAll('##[', '## [');
}

/** The job's page is a courtesy, so a failure to write it leaves the verdict as it is. */
export async function appendJobSummary(file: string, chunks: Iterable<string>): Promise<void> {
  try {
    await appendFile(file, `${[...chunks].join('')}\n`);
  } catch (error) {
    process.stderr.write(`Could not write the job summary: ${printable(messageOf(error))}\n`);
  }
}
