import { decoded, isIdentifier } from '../../../model/url/url.js';
import { variantKey } from '../../../model/url/variants.js';
import { clashes, groupBy } from '../../../util/group-by.js';
import { type CrawledSite, originOf } from '../crawled-site.js';
import type { Answered } from '../entries.js';
import { pathOf, templatesOf } from './templates.js';

export interface PatternGroup {
  pattern: string;
  count: number;
  sampleUrls: string[];
}

/** What the structure of the site's URLs shows. */
export interface PatternAudit {
  patternGroups: PatternGroup[];
  /** URLs that differ only in case, separator or trailing slash. */
  duplicatePatterns: PatternGroup[];
  legacyVsCurrent: { key: string; legacyUrls: string[]; currentUrls: string[] }[];
  /** The samples start with the rarest style. */
  inconsistentNaming: { parentPath: string; styles: string[]; sampleUrls: string[] }[];
}

interface Address {
  url: string;
  finalUrl: string;
  origin: string;
  path: string;
}

const MAX_SAMPLES = 10;
const LEGACY_MARKS = [
  /\/(old|legacy|deprecated|old[-_]?site)(?=\/[^/])/gi,
  /(?<=[^/])[-_](old|legacy)(?=\/|\.\w+$|$)/gi,
  /\.(php|aspx?|jsp|cfm|cgi|s?html?)$/gi,
];
/** One word fits every style, so only names of several have one. */
const STYLES = Object.entries({
  'kebab-case': /^\p{Ll}[\p{Ll}\d]*(-[\p{Ll}\d]+)+$/u,
  snake_case: /^\p{Ll}[\p{Ll}\d]*(_[\p{Ll}\d]+)+$/u,
  camelCase: /^\p{Ll}{2,}(\p{Lu}[\p{Ll}\d]+)+$/u,
  PascalCase: /^(\p{Lu}[\p{Ll}\d]+){2,}$/u,
});

/** `filter` narrows the audit to URLs that contain it. */
export function auditPatterns(site: CrawledSite, filter = site.options.patternFilter ?? ''): PatternAudit {
  return { patternGroups: patternGroups(site, filter), ...patternProblems(site, filter) };
}

export function patternGroups(site: CrawledSite, filter = ''): PatternGroup[] {
  const matches = ({ url }: Answered) => url.includes(filter);
  return templatesOf(site)
    .map(({ pattern, pages }) => patternGroup(pattern, pages.filter(matches)))
    .filter(({ count }) => count > 0);
}

export function patternProblems(
  site: CrawledSite,
  filter = site.options.patternFilter ?? '',
): Omit<PatternAudit, 'patternGroups'> {
  const pages = site.healthyPages.filter((page) => page.url.includes(filter) && !defersToAnother(site, page));
  const groups = clashes(pages, ({ answer }) => variantKey(answer.finalUrl, { keepsFinalSlash: true }));
  const queryVariants = new Set(groups.flatMap((same) => same.slice(1)));
  const addresses = pages.filter((page) => !queryVariants.has(page)).map(addressOf);
  return {
    duplicatePatterns: nearDuplicatesAmong(addresses),
    legacyVsCurrent: legacyAmong(addresses),
    inconsistentNaming: mixedNamingAmong(addresses),
  };
}

/** Its canonical link names another URL, which settles which of the two counts. */
export function defersToAnother(site: CrawledSite, page: Answered): boolean {
  const canonical = page.answer.doc?.canonical;
  return canonical !== undefined && canonical !== page.answer.finalUrl && site.find(canonical) !== page;
}

function addressOf(page: Answered): Address {
  const { finalUrl } = page.answer;
  return { url: page.url, finalUrl, origin: originOf(finalUrl), path: pathOf(page) };
}

function patternGroup(pattern: string, members: { url: string }[]): PatternGroup {
  return { pattern, count: members.length, sampleUrls: members.slice(0, MAX_SAMPLES).map(({ url }) => url) };
}

function nearDuplicatesAmong(addresses: Address[]): PatternGroup[] {
  return clashes(addresses, ({ finalUrl }) => folded(decoded(variantKey(finalUrl)))).map((twins) =>
    patternGroup(folded((twins[0] as Address).path) || '/', twins),
  );
}

/** Separators go only between letters: 1-10 is not 11-0, and _thread is not thread. Ids may be case-sensitive. */
function folded(path: string): string {
  const fold = (segment: string) => segment.toLowerCase().replace(/(?<=\p{L})[-_ +](?=\p{L})/gu, '');
  return path
    .replace(/[^/]+/g, (segment) => (isIdentifier(segment) ? segment : fold(segment).replace(/(?<=\w)_(?=\w)/g, '-')))
    .replace(/\/$/, '');
}

function legacyAmong(addresses: Address[]): PatternAudit['legacyVsCurrent'] {
  const modern = (path: string) => LEGACY_MARKS.reduce((rest, mark) => rest.replace(mark, ''), path);
  const marks = ({ path }: Address) => LEGACY_MARKS.filter((mark) => path.search(mark) !== -1).length;
  const groups = clashes(addresses, ({ origin, path }) => origin + modern(path).replace(/\/$/, ''));
  return groups.flatMap((members) => {
    const fewest = Math.min(...members.map(marks));
    const legacyUrls = members.filter((member) => marks(member) > fewest).map(({ url }) => url);
    const currentUrls = members.filter((member) => marks(member) === fewest).map(({ url }) => url);
    return legacyUrls.length > 0 ? { key: modern((members[0] as Address).path), legacyUrls, currentUrls } : [];
  });
}

function mixedNamingAmong(addresses: Address[]): PatternAudit['inconsistentNaming'] {
  const named = addresses.flatMap(({ url, origin, path }) => {
    const [, parentPath = '/', name = ''] = /^(.*\/)([^/]+?)(?:\.\w+)?\/?$/.exec(path) ?? [];
    const style = isIdentifier(name) ? undefined : STYLES.find(([, pattern]) => pattern.test(name))?.[0];
    return style ? { url, origin, parentPath, style } : [];
  });
  return [...groupBy(named, ({ origin, parentPath }) => origin + parentPath).values()].flatMap((section) => {
    const styles = [...groupBy(section, ({ style }) => style)].sort(([, a], [, b]) => a.length - b.length);
    if (styles.length < 2 || !section[0]) return [];
    return {
      parentPath: section[0].parentPath,
      styles: styles.map(([style]) => style),
      sampleUrls: styles.flatMap(([, members]) => members.slice(0, 2).map(({ url }) => url)),
    };
  });
}
