import { isAsset, type Link } from '../../model/link.js';
import type { SavedLink } from '../../model/saved-crawl.js';
import { bareFragmentOf, documentOf, spelledAsRoute } from '../../model/url/url.js';
import type { Entry } from '../../store/store.js';
import type { Candidate } from './scope.js';

/** For the URL of a page, whose fragment is a route however it is spelled. */
export function addressOf(url: URL): Pick<Candidate, 'url' | 'bare'> {
  return bareFragmentOf(url.href) ? { url: spelledAsRoute(url), bare: url } : { url };
}

/** A pager may stand in a navigation landmark too. */
export function isMenuEntry({ inNavigation, inMenu, text }: Link): boolean {
  return Boolean(inNavigation ?? inMenu) && !/^[\d\s]+$/.test(text);
}

export function candidateFor({ url, kind, method, isRoute }: Link, depth: number): Candidate {
  const acts = kind !== 'form' && method !== undefined && method !== 'get';
  const formMethod = kind === 'form' ? (method ?? 'get') : acts ? method : undefined;
  const address = isRoute ? addressOf(new URL(url)) : { url: new URL(isRoute === false ? documentOf(url) : url) };
  return { ...address, via: isAsset(kind) ? 'asset' : 'link', depth, formMethod };
}

/** Spelled out, because a spread of millions of objects of several shapes is slow. */
export function savedLink(link: Link, { id }: Entry): SavedLink {
  const { url, kind, text, href, inNavigation, method, loaded, unseen, hasHandler, isRoute } = link;
  return { to: id, url, kind, text, href, inNavigation, method, loaded, unseen, hasHandler, isRoute };
}
