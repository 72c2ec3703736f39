import { createRequire } from 'node:module';
import { decoded, hasEmptyQuery } from '../../model/url/url.js';
import { decodeText } from '../../text/decode.js';

export interface RobotsFile {
  allows(url: URL): boolean;
  crawlDelayMs: number;
  sitemaps: string[];
}

type Spelling = (path: string) => string;

interface Field {
  name: string;
  value: string;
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
/** Rules and URLs are handed over as a query, where the library keeps a `?` at the end. */
const AS_QUERY = '/?';
const UNRESERVED = /[\w.~-]/;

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
  const fields = linesOf(bytes).flatMap(fieldOf);
  const token = tokenOf(agent);
  const rules = robotsParser(ORIGIN, groupsFor(token, fields, unescapingLetters));
  // RFC 9309 reads `%62` as `b`, and Google does not. What either reading forbids is not requested.
  const hasTwoReadings = fields.some(
    ({ name, value }) => name === 'allow' && unescapingLetters(value) !== escaped(value),
  );
  const literalRules = hasTwoReadings ? robotsParser(ORIGIN, groupsFor(token, fields, escaped)) : undefined;
  const allows = (page: URL): boolean =>
    rules.isAllowed(ORIGIN + pathOf(page, unescapingLetters), token) !== false &&
    literalRules?.isAllowed(ORIGIN + pathOf(page, escaped), token) !== false;
  const sitemaps = fields
    .filter(({ name, value }) => name === 'sitemap' && value !== '' && URL.canParse(value, url))
    .map(({ value }) => new URL(value, url).href);
  return {
    allows: (page) => page.pathname === '/robots.txt' || allows(page),
    crawlDelayMs: Math.min(Math.max(0, (rules.getCrawlDelay(token) ?? 0) * 1000), MAX_CRAWL_DELAY_MS),
    sitemaps: [...new Set(sitemaps)],
  };
}

function linesOf(bytes: Buffer): string[] {
  // Servers have been seen to send only a part of the byte-order mark.
  const mark = /^\xef(\xbb\xbf?)?/.exec(bytes.toString('latin1', 0, 3))?.[0] ?? '';
  return decodeText(bytes.subarray(mark.length)).split(/[\r\n]+/);
}

function fieldOf(line: string): Field[] {
  const [, spelled = '', value = ''] = LINE.exec(line) ?? [];
  const name = FIELDS.find(([, spelling]) => spelling.test(spelled))?.[0];
  return name ? [{ name, value: value.trim() }] : [];
}

/**
 * The library ends a group at any other line, and copies each rule for each of the group's agents. So it is given
 * nothing but groups, which name each agent once and all agents but ours alike.
 */
function groupsFor(token: string, fields: Field[], spell: Spelling): string {
  const lines: string[] = [];
  const agents = new Set<string>();
  for (const { name, value } of fields) {
    if (name === 'user-agent') {
      const named = tokenOf(value);
      agents.add(named === token || named === '*' ? named : '(another)');
    } else if (name !== 'sitemap') {
      for (const named of agents) lines.push(`user-agent: ${named}`);
      agents.clear();
      lines.push(
        `${name}: ${name === 'crawl-delay' ? Number.parseFloat(value.replace(',', '.')) : patternOf(value, spell)}`,
      );
    }
  }
  // A group at the very end allows everything, with or without a rule.
  return [...lines, ...[...agents].map((named) => `user-agent: ${named}`), 'allow:'].join('\n');
}

/** `ExampleBot/2.1 (+about)` is `examplebot`. */
function tokenOf(agent: string): string {
  return /^[^\s/(;,]*/.exec(agent)?.[0].toLowerCase() ?? '';
}

/** A query mark with nothing after it counts. `*` and `$` are plain characters here, which a rule names in escaped form. */
function pathOf(url: URL, spell: Spelling): string {
  return AS_QUERY + spell(url.pathname + (hasEmptyQuery(url) ? '?' : url.search)).replace(/[*$]/g, percentEncoded);
}

function patternOf(rule: string, spell: Spelling): string {
  return rule && AS_QUERY + spell(rule).replace(/\$(?!$)/g, percentEncoded);
}

/** One spelling for rules and URLs alike, which neither the library nor the URL parser changes again. */
function escaped(path: string): string {
  return path.replace(/%7e/gi, '~').replace(/[^\w%!$&()*+,./:;=?@~-]+/g, percentEncoded);
}

function unescapingLetters(path: string): string {
  return escaped(path).replace(/%[0-7][\da-f]/gi, (code) => (UNRESERVED.test(decoded(code)) ? decoded(code) : code));
}

function percentEncoded(text: string): string {
  return Buffer.from(text).toString('hex').replace(/../g, '%$&');
}
