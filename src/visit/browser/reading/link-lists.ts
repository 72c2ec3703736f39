import { MAX_LINKS_PER_PAGE } from '../../../model/limits.js';
import type { Link } from '../../../model/link.js';

// Also runs inside pages, some of which have a global Set of their own.
const NativeSet = Set;

export function linkKey({ kind, method, url, text }: Link): string {
  return `${kind} ${method} ${url} ${text}`;
}

/** `links`, and then those of `more` that are new, while there is room. */
export function joinLinks(links: Link[], more: Link[]): Link[] {
  if (more.length === 0) return links;
  const seen = new NativeSet(links.map(linkKey));
  const added = more.filter((link) => !seen.has(linkKey(link)) && seen.add(linkKey(link)));
  return links.concat(added.slice(0, Math.max(0, MAX_LINKS_PER_PAGE - links.length)));
}
