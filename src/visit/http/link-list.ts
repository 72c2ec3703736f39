import { type Reference, tidy } from '../../model/content/markup.js';
import { MAX_LINKS_PER_PAGE, MAX_PAGE_BYTES, MAX_URL_LENGTH } from '../../model/limits.js';
import { isAsset, type Link } from '../../model/link.js';
import { encodeQuery } from './html-encoding.js';
import type { Place } from './html-places.js';

/** A fragment that the URL parser would leave as it is. */
const PLAIN_FRAGMENT = /^[!#-;=?-_a-~]*$/;

/** A copy. V8 keeps all of a string alive for as long as any slice of it is. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}

/** The links of one page: resolved, and each combination of kind, URL and text once. */
export class LinkList {
  readonly links: Link[] = [];
  isTruncated = false;
  private readonly seen = new Set<string>();
  /** Most links of a long page differ only in their fragment, so what comes before it is parsed once. */
  private readonly resolved = new Map<string, string>();
  private hasBase = false;
  /** Under a long `<base>`, the links can be far larger than their page. */
  private chars = 0;

  constructor(
    private base: string,
    private readonly encoding: string,
  ) {}

  add({ kind, href, text, method, confirms }: Reference, { inNavigation, menuReach, list }: Place): void {
    if (this.isTruncated) return;
    const url = this.resolve(href);
    if (url === '') return;
    const { size } = this.seen;
    if (this.seen.add(`${kind} ${method} ${url} ${text}`).size === size) return;
    this.chars += url.length;
    this.isTruncated = this.links.length === MAX_LINKS_PER_PAGE || this.chars > MAX_PAGE_BYTES;
    if (this.isTruncated) return;
    const link: Link = { kind, text: detached(text), href: detached(tidy(href)), url };
    if (method !== undefined) link.method = detached(method);
    if (confirms) link.confirms = true;
    if (inNavigation && kind === 'anchor') link.inNavigation = true;
    else if (list !== undefined && kind === 'anchor') link.list = list;
    if (menuReach && !inNavigation && kind === 'anchor') link.inMenu = true;
    this.links.push(link);
  }

  /** Only the first `<base>` counts. It also moves the links above it, but not the assets that have been loaded. */
  setBase(href: string): void {
    if (this.hasBase) return;
    this.hasBase = true;
    this.base = this.resolve(href) || this.base;
    this.resolved.clear();
    for (const link of this.links) {
      if (!isAsset(link.kind)) link.url = this.resolve(link.href ?? '') || link.url;
    }
  }

  /** The absolute URL, or '' for one that is invalid or not http(s). */
  resolve(href: string): string {
    const hash = href.indexOf('#');
    if (hash < 0) return this.resolveDocument(href, '');
    const document = this.resolveDocument(href.slice(0, hash), '#');
    if (document === '') return '';
    const fragment = href.slice(hash + 1);
    return PLAIN_FRAGMENT.test(fragment) ? detached(document + fragment) : new URL(document + fragment).href;
  }

  private resolveDocument(href: string, ending: string): string {
    const key = href + ending;
    let url = this.resolved.get(key);
    if (url === undefined) {
      url = parse(encodeQuery(href, this.encoding) + ending, this.base);
      if (this.resolved.size < MAX_LINKS_PER_PAGE && url.length <= MAX_URL_LENGTH) this.resolved.set(key, url);
    }
    return url;
  }
}

function parse(href: string, base: string): string {
  try {
    const url = new URL(href, base);
    return url.protocol === 'http:' || url.protocol === 'https:' ? url.href : '';
  } catch {
    return '';
  }
}
