import type { Audited } from '../../audit/audited.js';
import { originOf } from '../../audit/site/crawled-site.js';
import { urlKey } from '../../model/url/url.js';
import { plural } from '../../text/plural.js';
import { Places, type Requested } from '../helpers/places.js';
import { container, element, XML_DECLARATION } from '../helpers/xml.js';

/** The limits of the sitemap protocol. A search engine refuses a file that exceeds them. */
const MAX_URLS = 50_000;
const MAX_URL_CHARS = 2047;

/** sitemap.xml of the healthy pages that a search engine may index, each at its final URL. */
export function* sitemap(audited: Audited): Iterable<string> {
  const pages = new Places(audited).readPages;
  const origins = new Set(pages.flatMap(({ kind, page }) => (kind === 'page' ? originOf(page.url) : [])));
  for (const root of audited.crawl.record().roots) origins.add(originOf(root));
  const urls = [...new Set(pages.filter(isHealthy).flatMap((page) => indexableUrl(page, audited, origins) ?? []))];
  const entries = urls.slice(0, MAX_URLS).map((loc) => element('url', { loc }, 1));
  yield XML_DECLARATION;
  if (urls.length > MAX_URLS)
    yield `<!-- ${plural(urls.length - MAX_URLS, 'more page')} did not fit in one sitemap. -->\n`;
  yield* container('urlset', { '@xmlns': 'http://www.sitemaps.org/schemas/sitemap/0.9' }, entries);
}

/** A faulty redirect is no fault of the page that it ends on. */
function isHealthy({ page: { status, classification } }: Requested): boolean {
  return status === 200 && (classification === 'valid' || classification === 'redirect_issue');
}

function indexableUrl({ id, page }: Requested, { crawl }: Audited, origins: Set<string>): string | undefined {
  const visits = crawl.visitsOf(id);
  const { noindex, canonical } = (visits?.second ?? visits?.first)?.doc ?? {};
  const url = new URL(page.finalUrl);
  // To a search engine, all hash routes are one page.
  if (noindex || url.hash !== '' || !origins.has(url.origin)) return undefined;
  const key = urlKey(url);
  if (key.length > MAX_URL_CHARS) return undefined;
  if (!canonical || !URL.canParse(canonical)) return key;
  const preferred = new URL(canonical);
  // A preview's pages name their addresses in production, which are the same pages.
  const base = origins.has(preferred.origin) ? preferred.origin : url.origin;
  return urlKey(new URL(base + preferred.pathname + preferred.search)) === key ? key : undefined;
}
