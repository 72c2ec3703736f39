import { contentOf } from '../../model/content.js';
import { withoutLanguage } from '../../model/language.js';
import { isUnder } from '../../model/patterns.js';
import type { SavedCrawl } from '../../model/saved-crawl.js';
import { decoded, routePath, segmentsOf } from '../../model/url.js';
import type { Visit } from '../../model/visit.js';
import type { Page } from './page.js';
import { saysSignIn } from './phrases.js';
import { sectionOf } from './probes.js';

/** How the site answered one made-up address. */
export interface NotFoundSample {
  url: string;
  visit: Visit;
  look: Look;
  showsHome: boolean;
}

/** The lines that a page shows, without the site's frame and without its own address. */
interface Look {
  lines: Set<string>;
  objects: number;
}

/** A not-found page may differ in a line, such as a suggestion picked at random. */
const ALIKE = 0.8;
const HOME_NAME = /^\/((index|default|home|homepage|start|main)(\.\w+)?\/?)?$/i;
/** Where "nothing matches" is an answer like any other. */
const SEARCH = /\/(search|find|suche|recherche|buscar)(\/|$)/i;

/** The probes that show a page, and that tell it apart from at least one real page beside it. */
export function learnNotFound(crawl: SavedCrawl, frame: ReadonlySet<string>): NotFoundSample[] {
  const samples = crawl
    .probes()
    .filter(({ purpose, visit }) => purpose === 'not-found' && visit.render && !isSignInWall(visit))
    .map(({ url, visit }) => ({ url, visit, look: lookOf(visit, frame), showsHome: false }))
    .filter(({ look }) => look.lines.size > 0);
  if (samples.length === 0) return [];
  const { roots } = crawl.record();
  const telling = new Set<NotFoundSample>();
  for (const { first } of crawl.visits()) {
    if (!first.render) continue;
    const look = lookOf(first, frame);
    const isHome = roots.includes(first.url) || roots.includes(first.finalUrl);
    for (const sample of samples) {
      if (isAlike(look, sample.look)) sample.showsHome ||= isHome;
      // A route that draws the same for every id shows no sign of knowing which ids exist.
      else if (sectionOf(first.finalUrl) === sectionOf(sample.url)) telling.add(sample);
      else if (isHome && sample.url.startsWith(new URL('.', first.finalUrl).href) && isTopLevel(sample, first))
        telling.add(sample);
    }
  }
  return samples.filter((sample) => sample.showsHome || telling.has(sample));
}

function isTopLevel({ url }: NotFoundSample, home: Visit): boolean {
  const depthOf = (address: string): number => segmentsOf(routePath(new URL(address))).length;
  return depthOf(url) <= depthOf(home.finalUrl) + 1;
}

/** The made-up address that this page cannot be told from. */
export function lookAlikeOf({ visit, site, content }: Page): NotFoundSample | undefined {
  if (site.notFound.length === 0 || content.isEmpty || content.loader) return undefined;
  const path = routePath(new URL(visit.url));
  if (site.roots.includes(visit.url) || HOME_NAME.test(withoutLanguage(path)) || SEARCH.test(path)) return undefined;
  const look = lookOf(visit, site.frame);
  return site.notFound.find(
    (sample) =>
      isAlike(look, sample.look) &&
      (!sample.showsHome || visit.doc?.title === sample.visit.doc?.title) &&
      !isFallbackOf(sample, visit),
  );
}

/** Unknown addresses often fall back to a real page: the section's index, or the first of its pages. */
function isFallbackOf({ url, visit: probe }: NotFoundSample, visit: Visit): boolean {
  const path = routePath(new URL(visit.url)).replace(/\/index\.\w+$/, '/');
  if (isUnder(routePath(new URL(url)), path) && sectionOf(url) !== sectionOf(visit.url)) return true;
  if (probe.finalUrl === visit.url || probe.doc?.canonical === visit.url) return true;
  const name = spoken(segmentsOf(path).at(-1) ?? '');
  const headings = probe.render?.view.blocks.filter(({ role, area }) => role === 'heading' && area !== 'frame') ?? [];
  return name.length > 2 && headings.some(({ text }) => text.toLowerCase().startsWith(name));
}

function isSignInWall({ doc, render }: Visit): boolean {
  const headings = render?.view.blocks.filter(({ role, area }) => role === 'heading' && area !== 'frame');
  return doc?.hasPasswordField === true || saysSignIn(headings?.[0]?.text ?? '');
}

function lookOf({ url: address, render }: Visit, frame: ReadonlySet<string>): Look {
  if (!render) return { lines: new Set(), objects: 0 };
  const url = new URL(address);
  const path = routePath(url);
  const name = segmentsOf(path).at(-1) ?? '';
  const echoes = [url.href, url.pathname + url.search + url.hash, url.hash, path, path.slice(1), name, spoken(name)]
    .concat([...url.searchParams.values()])
    .flatMap((echo) => [echo, decoded(echo)])
    .filter((echo) => /[\p{L}\d]/u.test(echo))
    .map((echo) => echo.replace(/[^\p{L}\d]/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`));
  // Request ids and clock times change from load to load.
  const changing = ['\\b(?=[\\w-]*\\d)[\\w-]{6,}', '\\d\\d?:\\d\\d[\\d:.]*'];
  const echo = new RegExp(`(?<![a-z\\d])(?:${[...echoes, ...changing].join('|')})(?![a-z\\d])`, 'giu');
  const lines = contentOf(render.view, frame).blocks.map(({ text }) =>
    text
      .replace(echo, '')
      .replace(/[^\p{L}\d]+/gu, ' ')
      .trim(),
  );
  return { lines: new Set(lines.filter(Boolean)), objects: render.view.media + render.view.fields };
}

function spoken(segment: string): string {
  return decoded(segment)
    .replace(/\.\w+$/, '')
    .replace(/[-_]/g, ' ')
    .toLowerCase();
}

/** The first line, which is mostly the title, must be the same. */
function isAlike(a: Look, b: Look): boolean {
  const [[firstOfA], [firstOfB]] = [a.lines, b.lines];
  if (a.objects !== b.objects || firstOfA !== firstOfB) return false;
  const lengthOf = (lines: string[]): number => lines.join('').length;
  const shared = lengthOf([...a.lines].filter((line) => b.lines.has(line)));
  return shared >= ALIKE * Math.max(lengthOf([...a.lines]), lengthOf([...b.lines]));
}
