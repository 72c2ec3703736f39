import { appendFile } from 'node:fs/promises';
import { messageOf } from '../errors.js';
import type { FormatName } from '../report/index.js';
import { printable } from '../text/printable.js';

export function isGitHubActions(): boolean {
  return process.env.GITHUB_ACTIONS === 'true';
}

/** The runner obeys `::` at the start of a line and `##[` anywhere, so a site's text must not spell either in the log. */
export function withoutCommands(text: string): string {
  return text.replace(/^(\s*):(?=:)/gm, '$1: ').replaceAll('##[', '## [');
}

/** For whatever goes to stdout or stderr, and may quote a site. */
export function forLog(text: string): string {
  return isGitHubActions() ? withoutCommands(text) : text;
}

const inJson = (text: string): string => text.replace(/##(?=(vso)?\[)/gi, '#\\u0023');
const inXml = (text: string): string => text.replace(/^(\s*):(?=:)/gm, '$1&#58;');

/** A format with escapes of its own keeps its values, since stdout may well go to a program and not to the log. */
const ESCAPES: Partial<Record<FormatName, (text: string) => string>> = {
  json: inJson,
  brief: inJson,
  sarif: inJson,
  'map-json': inJson,
  'audit-json': inJson,
  html: inJson,
  graph: inJson,
  junit: inXml,
  graphml: inXml,
  sitemap: inXml,
  github: (text) => text,
};

export function* formatForLog(name: FormatName, chunks: Iterable<string>): Iterable<string> {
  const escaped = ESCAPES[name] ?? withoutCommands;
  for (const chunk of chunks) yield escaped(chunk);
}

/** The job's page is a courtesy, so a failure to write it leaves the verdict as it is. */
export async function appendJobSummary(file: string, chunks: Iterable<string>): Promise<void> {
  try {
    await appendFile(file, `${[...chunks].join('')}\n`);
  } catch (error) {
    process.stderr.write(`Could not write the job summary: ${printable(messageOf(error))}\n`);
  }
}
