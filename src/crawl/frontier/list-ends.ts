import type { Link } from '../../model/link.js';

/** A page with this many lists of new links is a directory. With many more, each list is the card of one record. */
const LISTS = { min: 3, max: 30 };

/** The first and last new link of each list on a directory page. In a sorted list, those two differ most. */
export function listEnds(links: Link[], isNew: (index: number) => boolean): Set<Link> {
  const ends = new Map<number, [first: Link, last: Link]>();
  for (const [index, link] of links.entries()) {
    if (link.list !== undefined && isNew(index)) ends.set(link.list, [ends.get(link.list)?.[0] ?? link, link]);
  }
  const lists = [...ends.values()].filter(([first, last]) => first.url !== last.url);
  return new Set(lists.length >= LISTS.min && lists.length <= LISTS.max ? lists.flat() : []);
}
