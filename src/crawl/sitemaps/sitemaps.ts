import { MAX_SITEMAP_FILES, MAX_SITEMAP_NESTING } from '../../model/limits.js';
import { pageUrl } from '../../model/url/url.js';
import { isSuccess, type Visit } from '../../model/visit.js';
import { plural } from '../../text/plural.js';
import { printable } from '../../text/printable.js';
import type { HttpClient } from '../../visit/http/client.js';
import { headerOf } from '../../visit/response.js';
import type { RequestPolicy } from '../../visit/visitor.js';
import type { CrawlPolicy } from '../politeness/policy.js';
import type { OtherHost } from './other-host.js';
import { parseSitemap, type SitemapFile } from './sitemap-file.js';

export interface SitemapSources {
  client: HttpClient;
  /** With `persist`, a request that fails in passing is repeated. */
  policy: RequestPolicy & Partial<Pick<CrawlPolicy, 'persist'>>;
  /** Sitemaps that the site names. */
  urls: string[];
  /** Where sitemaps usually are. Nothing is said if one is absent. */
  guessed: string[];
  otherHost?: Pick<OtherHost, 'twinOf' | 'localUrlOf' | 'pagesOf'>;
  /** Asked before each file is fetched. */
  wants?(url: URL): boolean;
  /** Told of each sitemap that was not read in full. */
  notice(text: string): void;
}

/** Large sitemaps are often generated on request. */
const TIMEOUT_MS = 60_000;
/** An index whose parts are all missing would otherwise fill the report. */
const MAX_NOTICES = 10;

/** The page URLs that sitemaps list. A file is fetched only once the URLs of those before it have been taken. */
export async function* readSitemaps(sources: SitemapSources): AsyncGenerator<string> {
  const { otherHost } = sources;
  const seen = new Set<string>();
  let notices = 0;

  function notice(text: string): void {
    if (++notices <= MAX_NOTICES) sources.notice(printable(text));
    else if (notices === MAX_NOTICES + 1) sources.notice('More sitemaps have faults; they are not listed.');
  }

  async function* read(urls: string[], nesting: number, isGuess = false): AsyncGenerator<string> {
    for (const href of urls) {
      const url = new URL(otherHost?.localUrlOf(href) ?? href);
      if (seen.has(url.href) || seen.size > MAX_SITEMAP_FILES || sources.wants?.(url) === false) continue;
      if (seen.add(url.href).size > MAX_SITEMAP_FILES) {
        return sources.notice(`Only the first ${plural(MAX_SITEMAP_FILES, 'sitemap')} were read.`);
      }
      const subject = `The sitemap ${pageUrl(url)}`;
      const twin = otherHost?.twinOf(url);
      const local = twin && !seen.has(twin.href) ? await fetchSitemap(twin, sources, seen) : undefined;
      const file = typeof local === 'object' ? local : await fetchSitemap(url, sources, seen);
      if (typeof file === 'string') {
        if (!isGuess) notice(`${subject} was not read: ${file}.`);
        continue;
      }
      if (file.cutShort) notice(`${subject} was read only in part: ${file.cutShort}.`);
      if (file.invalid > 0) notice(`${subject} has ${plural(file.invalid, 'entry', 'entries')} without a valid URL.`);
      const pages = file.pages.splice(0);
      yield* otherHost?.pagesOf(pages, file === local ? (twin as URL) : url) ?? pages;
      if (nesting < MAX_SITEMAP_NESTING) yield* read(file.sitemaps, nesting + 1);
      else if (file.sitemaps.length > 0) {
        notice(`${subject} lists sitemaps that were not read: they are nested more than ${MAX_SITEMAP_NESTING} deep.`);
      }
    }
  }

  yield* read(sources.urls, 1);
  yield* read(sources.guessed, 1, true);
}

/** The file, or why there is none. */
async function fetchSitemap(
  url: URL,
  { client, policy }: SitemapSources,
  seen: Set<string>,
): Promise<SitemapFile | string> {
  if (!/^https?:$/.test(url.protocol)) return 'it is not an http or https URL';
  const refusal = await policy.refuse(url);
  if (refusal) return `it may not be requested (${refusal})`;
  const request = () =>
    client.request({
      url: pageUrl(url),
      policy,
      timeoutMs: TIMEOUT_MS,
      async read(stream, { status, finalUrl, redirects }, headers): Promise<SitemapFile | undefined> {
        if (!isSuccess(status)) return undefined;
        // /sitemap.xml often redirects to the index that robots.txt has named.
        if (redirects.length > 0 && finalUrl !== url.href && seen.has(finalUrl)) {
          return { pages: [], sitemaps: [], isSitemap: true, invalid: 0 };
        }
        seen.add(finalUrl);
        return parseSitemap(stream, { url: finalUrl, contentType: headerOf(headers, 'content-type') });
      },
    });
  const { visit, body } = await (policy.persist?.(request) ?? request());
  if (!body) return whyUnread(visit);
  return body.isSitemap ? body : (body.cutShort ?? 'it is not a sitemap, a feed or a list of URLs');
}

function whyUnread({ failure, stoppedBy, status }: Visit): string {
  if (stoppedBy) return `it redirects to a URL that may not be requested (${stoppedBy})`;
  return failure ? failure.message : `it answered ${status}`;
}
