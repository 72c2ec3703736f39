import { createRequire } from 'node:module';
import { decodeText } from '../text/decode.js';

export interface RobotsFile {
  allows(url: URL): boolean;
  crawlDelayMs: number;
  sitemaps: string[];
}

/** The package's own types describe a default export that it does not have. */
const robotsParser: (
  url: string,
  contents: string,
) => {
  isAllowed(url: string, agent: string): boolean | undefined;
  getCrawlDelay(agent: string): number | undefined;
} = createRequire(import.meta.url)('robots-parser');

/** Sites ask for hours or days by mistake; search engines stop at about this. */
export const MAX_CRAWL_DELAY_MS = 30_000;
/** The library compares origins, and we choose the file by origin already. */
const ORIGIN = 'http://robots.invalid';

/** The fields that matter, with the misspellings whose meaning is plain. */
const FIELDS: [name: string, spelling: RegExp][] = [
  ['user-agent', /^user[-_ ]?agent$/i],
  ['allow', /^allow$/i],
  ['disallow', /^di(ss?|as)al{1,2}[oa]w$/i],
  ['crawl-delay', /^crawl[-_ ]?delay$/i],
  ['sitemap', /^site-?map$/i],
];
const LINE = /^[ \t\u00a0]*(user agent|crawl delay|[a-z_-]+)(?:[ \t\u00a0]*:|[ \t]+(?=\S+\s*(?:#|$)))([^#]*)/i;

/** What a robots.txt at `url` says to `agent`. */
export function parseRobots(bytes: Buffer, url: string, agent: string): RobotsFile {
  const sitemaps = new Set<string>();
  // The library ends a group at any other line, so it is given only the lines that belong to groups.
  const groups: string[] = [];
  for (const line of linesOf(bytes)) {
    const [, spelled = '', raw = ''] = LINE.exec(line) ?? [];
    const field = FIELDS.find(([, spelling]) => spelling.test(spelled))?.[0];
    const value = raw.trim();
    if (field === 'sitemap') {
      if (value !== '' && URL.canParse(value, url)) sitemaps.add(new URL(value, url).href);
    } else if (field) groups.push(`${field}: ${normalise(field, value)}`);
  }
  const rules = robotsParser(ORIGIN, groups.join('\n'));
  const token = tokenOf(agent);
  return {
    allows: ({ pathname, search }) =>
      pathname === '/robots.txt' || rules.isAllowed(ORIGIN + escaped(pathname + search), token) !== false,
    crawlDelayMs: Math.min(Math.max(0, (rules.getCrawlDelay(token) ?? 0) * 1000), MAX_CRAWL_DELAY_MS),
    sitemaps: [...sitemaps],
  };
}

function linesOf(bytes: Buffer): string[] {
  // Servers have been seen to send only a part of the byte-order mark.
  const mark = /^\xef(\xbb\xbf?)?/.exec(bytes.toString('latin1', 0, 3))?.[0] ?? '';
  return decodeText(bytes.subarray(mark.length)).split(/[\r\n]+/);
}

function normalise(field: string, value: string): string {
  if (field === 'user-agent') return tokenOf(value);
  if (field === 'crawl-delay') return String(Number.parseFloat(value.replace(',', '.')));
  return escaped(value);
}

/** `ExampleBot/2.1 (+about)` is `ExampleBot`. */
function tokenOf(agent: string): string {
  return /^[^\s/(;,]*/.exec(agent)?.[0] ?? '';
}

/** One spelling for rules and URLs alike, which neither the library nor the URL parser changes again. */
function escaped(path: string): string {
  return path
    .replace(/%7e/gi, '~')
    .replace(/[^\w%!$&()*+,./:;=?@~-]+/g, (text) => Buffer.from(text).toString('hex').replace(/../g, '%$&'));
}
