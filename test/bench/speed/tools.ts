import { createReadStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { flagsFor } from '../../../src/visit/browser/setup/launch.js';

/** URLs, as a crawler reported them. */
export interface Found {
  pages: string[];
  faults: string[];
}

export interface Tool {
  name: string;
  /** The arguments for `node`. */
  command(start: URL, browser: string): string[];
  /** Reads what a run left in its folder. */
  found(folder: string): Found | Promise<Found>;
}

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const printed = (folder: string) => JSON.parse(readFileSync(join(folder, 'stdout'), 'utf8'));

/** With default settings, but for `flags` and for keeping away from other hosts. */
export function rendercrawl(...flags: string[]): Tool {
  return {
    name: 'rendercrawl',
    command: (start, browser) => [
      here('../../../bin/run.js'),
      ...['crawl', start.href, '--external', 'block', '--browser', browser, '--out', 'out', ...flags],
    ],
    found: (folder) => readReport(join(folder, 'out', 'report.json')),
  };
}

/** A large report does not fit in a string, but it has one list item on each line. */
async function readReport(path: string): Promise<Found> {
  const found: Found = { pages: [], faults: [] };
  const input = createReadStream(path);
  let list = '';
  for await (const line of createInterface({ input })) {
    list = /^ {2}"(\w+)":/.exec(line)?.[1] ?? list;
    if (list === 'links') break;
    if (!line.startsWith('    {')) continue;
    const item = JSON.parse(line.replace(/,$/, ''));
    if (list === 'pages' && item.crawled) found.pages.push(item.url);
    if (list === 'findings' && item.severity === 'error') found.faults.push(item.url);
  }
  input.destroy();
  return found;
}

/** Given the selector that a finished page matches, it waits for that alone. */
export function crawlee(selector?: string, ...flags: string[]): Tool {
  return {
    name: selector ? 'Crawlee, tuned' : 'Crawlee',
    command: (start, browser) => [
      here('peers/crawlee.js'),
      start.href,
      browser,
      ...(selector ? ['--selector', selector] : []),
      ...flags,
    ],
    found: printed,
  };
}

/** Loads the pages that the JSON file lists, in a browser with our flags. `headers` are "NAME: VALUE". */
export function bareLoop(pagesFile: string, headers: string[]): Tool {
  const flags = JSON.stringify(flagsFor(false));
  return {
    name: 'bare loop',
    command: (_, browser) => [here('peers/bare-loop.js'), browser, flags, pagesFile, ...headers],
    found: printed,
  };
}

export const linkinator: Tool = {
  name: 'linkinator',
  command: ({ href, origin }) => [
    here('node_modules/linkinator/build/src/cli.js'),
    ...[href, '--recurse', '--format', 'json', '--skip', `^(?!${origin.replaceAll('.', '\\.')}/)`],
  ],
  found(folder) {
    const links: { url: string; state: string }[] = printed(folder).links;
    const urls = (wanted: string) => links.filter(({ state }) => state === wanted).map(({ url }) => url);
    return { pages: urls('OK'), faults: urls('BROKEN') };
  },
};
