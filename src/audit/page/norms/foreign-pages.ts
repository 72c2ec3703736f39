import { layoutKeyOf } from '../../../model/content/content.js';
import type { SavedCrawl, SavedLink } from '../../../model/saved-crawl.js';
import { decoded } from '../../../model/url/url.js';
import type { Visit } from '../../../model/visit.js';
import { Tally } from './tally.js';

// A maintenance notice or a server's default page is known by what it lacks, whatever it says.

/** A notice says what is wrong and what to do. Less is a health check, and more is a document. */
const NOTICE_CHARS = { least: 15, most: 700 };
/** Fewer shared texts than this are a coincidence, and no frame. */
const MIN_LAYOUT_KEYS = 3;
/** Each is compared with every link to it. */
const MAX_CANDIDATES = 1000;
/** Forms of one word differ in an ending of at most this many letters, as "price" and "pricing" do. */
const MAX_ENDING_LETTERS = 3;
const MIN_STEM_LETTERS = 4;

/** The URLs of short pages that share no layout, file or link with their site, and no word with what leads to them. */
export function findForeignPages(crawl: SavedCrawl, layout: ReadonlySet<string>): Set<string> {
  const candidates = new Map<number, Visit>();
  for (const { targetId, first } of crawl.visits()) {
    if (candidates.size < MAX_CANDIDATES && isBareNotice(first, layout)) candidates.set(targetId, first);
  }
  if (candidates.size === 0) return new Set();

  const files = new Tally();
  const ways = new Map([...candidates.keys()].map((id): [number, SavedLink[]] => [id, []]));
  for (const { from, links } of crawl.links()) {
    if (!candidates.has(from)) files.add(links.filter(isCode).map(({ url }) => url));
    for (const link of links) if (link.to !== from) ways.get(link.to)?.push(link);
  }
  if (layout.size < MIN_LAYOUT_KEYS && files.onMostPages().length === 0) return new Set();

  const siteFiles = new Set(files.onAtLeast(1));
  const isApart = ([id, visit]: [number, Visit]): boolean =>
    !crawl.linksOf(id).some((link) => siteFiles.has(link.url) || leadsIntoSite(link, visit)) &&
    !isWhatWasAskedFor(visit, ways.get(id) ?? []);
  return new Set([...candidates].filter(isApart).map(([, { url }]) => url));
}

function isBareNotice({ render }: Visit, layout: ReadonlySet<string>): boolean {
  if (!render) return false;
  const { chars, fields, media, blocks, codeBlocks } = render.view;
  const isBrief = chars >= NOTICE_CHARS.least && chars <= NOTICE_CHARS.most && fields + codeBlocks === 0 && media <= 1;
  const hasData = render.requests.some(({ drew }) => drew) || blocks.some(({ role }) => role === 'cell');
  return isBrief && !hasData && blocks.filter((block) => layout.has(layoutKeyOf(block) ?? '')).length <= 1;
}

function isCode({ kind }: SavedLink): boolean {
  return ['script', 'style'].includes(kind);
}

/** A way back to the home page is what any notice offers. */
function leadsIntoSite({ kind, url }: SavedLink, { finalUrl }: Visit): boolean {
  const { origin, pathname } = new URL(url);
  return kind === 'anchor' && origin === new URL(finalUrl).origin && pathname !== '/';
}

/** It is a frame's content, or its title repeats a word of its address or of a link to it. */
function isWhatWasAskedFor({ url, doc, render }: Visit, ways: SavedLink[]): boolean {
  if (ways.some(({ kind }) => ['frame', 'form'].includes(kind))) return true;
  const { pathname, search, hash } = new URL(url);
  const asked = stemsOf([decoded(pathname + search + hash), ...ways.map(({ text }) => text)]);
  const titles = stemsOf([doc?.title ?? '', render?.view.blocks[0]?.text ?? '']);
  return [...titles].some((stem) => asked.has(stem));
}

/** Each word, and what is left of it without any ending. */
function stemsOf(texts: string[]): Set<string> {
  const words =
    texts
      .join(' ')
      .toLowerCase()
      .match(/[\u2e80-\ud7ff]{2}|(?!(the|and|for)\b)\p{L}{3,}|\d+/gu) ?? [];
  const stemsOfWord = (word: string): string[] =>
    Array.from({ length: MAX_ENDING_LETTERS + 1 }, (_, cut) =>
      word.slice(0, Math.max(MIN_STEM_LETTERS, word.length - cut)),
    );
  return new Set(words.flatMap(stemsOfWord));
}
