import { contentOf } from '../../../model/content/content.js';
import type { ProbeRequest } from '../../../model/follow-up.js';
import type { SavedCrawl } from '../../../model/saved-crawl.js';
import { isIdentifier, pageUrl, pathTemplate, routeOf } from '../../../model/url/url.js';

interface Candidate extends Pick<ProbeRequest, 'url' | 'baseId'> {
  /** The page that it stands beside, and how much that has to say. A start URL has -1. */
  from: string;
  chars: number;
}

/** Beside one for each start URL. */
const MAX_SECTION_PROBES = 8;
/** A not-found page may offer some suggestions, but it is no long read. */
export const MAX_NOT_FOUND_CHARS = 2500;
/** The same on every run, so that two crawls of a site agree. */
const MADE_UP = { word: 'zq7-kx93-vw2', number: '918273645', uuid: '9b1d7c3e-52aa-4f60-8d17-3e6c0a94f2b5' };
const RECORD_PARAMETER = /(^|[-_])(id|sku|slug|pid)$|[a-z]Id$|^(p|product|item|article|post)$/;

/** The page's address with the part that names it replaced. Pages with the same result form a section. */
export function madeUpSibling(address: string): string {
  const url = new URL(address);
  const route = routeOf(url);
  if (route !== '')
    return url.origin + url.pathname + replaceLast(route.replace(/\?.*/, '').replace(/^#!(?!\/)/, '#!/'));
  for (const [name, value] of url.searchParams) {
    if (RECORD_PARAMETER.test(name))
      return `${url.origin}${url.pathname}?${encodeURIComponent(name)}=${madeUpLike(value)}`;
  }
  return url.origin + replaceLast(url.pathname);
}

export function sectionOf(address: string): string {
  return pathTemplate(madeUpSibling(address).replace(/\/$|\.html?$/, ''));
}

/** A made-up address in the folder of a start URL. */
function madeUpBelow(root: string): string {
  return new URL(MADE_UP.word, root).href;
}

function replaceLast(path: string): string {
  const [, parent, name = '', ending] = /^(.*\/)([^/]+?)(\.\w{2,5}|\/)?$/.exec(path) ?? [];
  return parent === undefined ? path + MADE_UP.word : parent + madeUpLike(name) + (ending ?? '');
}

/** A route may accept only ids of one shape, and give others an honest 404. */
function madeUpLike(name: string): string {
  if (/^\d+$/.test(name)) return MADE_UP.number;
  return isIdentifier(name) && name.length === MADE_UP.uuid.length ? MADE_UP.uuid : MADE_UP.word;
}

/** One probe for each start URL, and one for each of the sections whose pages have the least to say. */
export function notFoundProbes(crawl: SavedCrawl): ProbeRequest[] {
  const roots = new Set(crawl.record().roots.map((root) => pageUrl(new URL(root))));
  const candidates: Candidate[] = [];
  for (const { targetId: baseId, first } of crawl.visits()) {
    const { render, finalUrl: from } = first;
    if (!render) continue;
    const isRoot = [from, first.url].some((url) => roots.has(url));
    const url =
      isRoot && routeOf(new URL(from)) === '' && !from.includes('?') ? madeUpBelow(from) : madeUpSibling(from);
    candidates.push({ url, baseId, from, chars: isRoot ? -1 : contentOf(render.view).chars });
  }
  // Start URLs come first, and each section is probed beside its shortest page.
  const bySection = new Map<string, Candidate>();
  for (const candidate of candidates.sort((a, b) => a.chars - b.chars || (a.from < b.from ? -1 : 1))) {
    if (!bySection.has(sectionOf(candidate.url))) bySection.set(sectionOf(candidate.url), candidate);
  }
  const short = [...bySection.values()].filter(({ chars }) => chars <= MAX_NOT_FOUND_CHARS);
  return [short.filter(({ chars }) => chars < 0), short.filter(({ chars }) => chars >= 0)]
    .flatMap((some) => some.slice(0, MAX_SECTION_PROBES))
    .map(({ url, baseId }) => ({ kind: 'probe', purpose: 'not-found', url, baseId }));
}
