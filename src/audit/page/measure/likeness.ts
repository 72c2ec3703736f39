import { contentOf } from '../../../model/content/content.js';
import { decoded, routePath, segmentsOf } from '../../../model/url/url.js';
import type { Visit } from '../../../model/visit.js';

/** A not-found page may differ in a line, such as a suggestion picked at random. */
const ALIKE = 0.8;
/** Request ids and clock times, which change from load to load. */
const CHANGING = ['\\b(?=[\\w-]*\\d)[\\w-]{6,}', '\\d\\d?:\\d\\d[\\d:.]*'];

/** Whether two pages show the same, once the site's layout and their own addresses are set aside. */
export function looksAlike(a: Visit, b: Visit, layout: ReadonlySet<string>): boolean {
  const [viewA, viewB] = [a.render?.view, b.render?.view];
  if (!viewA || !viewB || viewA.media !== viewB.media || viewA.fields !== viewB.fields) return false;
  if (viewA.filledFields !== viewB.filledFields) return false;
  const slack = 2 * (a.url.length + b.url.length) + (1 - ALIKE) * viewA.chars;
  if (Math.abs(viewA.chars - viewB.chars) > slack) return false;

  // Both addresses leave both texts: a page named `/old` may also use that word.
  const varying = new RegExp(
    `(?<![a-z\\d])(?:${[...spellingsOf(a.url, b.url), ...CHANGING].join('|')})(?![a-z\\d])`,
    'gi',
  );
  const [linesA, linesB] = [viewA, viewB].map((view) =>
    contentOf(view, layout)
      .blocks.map(({ text }) => text.replace(varying, '').replace(/[^\p{L}\d]+/gu, ''))
      .filter(Boolean),
  ) as [string[], string[]];
  // The first line is mostly the title.
  if (linesA[0] === undefined || linesA[0] !== linesB[0]) return false;
  const shared = linesA.filter((line) => linesB.includes(line));
  return shared.join('').length >= ALIKE * Math.max(linesA.join('').length, linesB.join('').length);
}

/** `blue-jug.html` is `blue jug`. */
function asWords(segment: string): string {
  return decoded(segment)
    .replace(/\.\w+$/, '')
    .replace(/[-_]/g, ' ')
    .toLowerCase();
}

/** Whether a text has all the words of an address's last part, as "No open orders" has those of `/open-orders`. */
export function namesAddress(text: string, address: string): boolean {
  const name = asWords(segmentsOf(routePath(new URL(address))).at(-1) ?? '');
  const words = text.toLowerCase().split(/[^\p{L}\d]+/u);
  return name.length > 2 && name.split(' ').every((word) => words.includes(word));
}

/** The forms in which pages repeat these addresses, as patterns, the longest first. */
function spellingsOf(...addresses: string[]): string[] {
  return addresses
    .flatMap((address) => {
      const url = new URL(address);
      const path = routePath(url);
      const name = segmentsOf(path).at(-1) ?? '';
      const local = url.pathname + url.search + url.hash;
      return [url.href, local, url.hash, path, path.slice(1), name, asWords(name), ...url.searchParams.values()];
    })
    .flatMap((varying) => [varying, decoded(varying)])
    .filter((varying) => /[\p{L}\d]/u.test(varying))
    .sort((a, b) => b.length - a.length)
    .map((varying) => varying.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
}
