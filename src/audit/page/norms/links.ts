import { mayHoldPlaceholder } from '../../../model/content/placeholders.js';
import type { SavedCrawl, SavedLink } from '../../../model/saved-crawl.js';

// What a site's links teach about its pages.

/** "Order undefined" is a label and a value. More words make a title. */
const MIN_NAME_WORDS = 3;

/** If the start pages load no script of the site's own, its code is on the first host that they load several from. */
export function codeHostTest(startLinks: SavedLink[], isOwn: (url: string) => boolean): (url: string) => boolean {
  const scripts = startLinks.flatMap(({ kind, url }) => (kind === 'script' ? url : []));
  const hostOf = (url: string): string => new URL(url).host;
  const [first] = scripts.some(isOwn)
    ? []
    : scripts.filter((url) => scripts.filter((other) => hostOf(other) === hostOf(url)).length > 1);
  return (url) => isOwn(url) || (first !== undefined && hostOf(url) === hostOf(first));
}

/** Reads the links only once it is asked, as few sites have a placeholder and some have millions of links. */
export function nameTest(crawl: SavedCrawl): (text: string) => boolean {
  let names: Set<string> | undefined;
  return (text) => {
    if (text.split(' ').length < MIN_NAME_WORDS) return false;
    names ??= namesIn(crawl);
    return names.has(text);
  };
}

function namesIn(crawl: SavedCrawl): Set<string> {
  const names = new Set<string>();
  for (const { links } of crawl.links()) {
    for (const { kind, text } of links) if (kind === 'anchor' && mayHoldPlaceholder(text)) names.add(text);
  }
  return names;
}
