import type { Audited } from '../../audit/audited.js';
import { DEFAULT_GRAPH, type GraphPageData, type LinkedPages } from '../../model/viewer-data.js';
import type { FormatSettings } from '../formatter.js';
import { LIMITS, Listing, viewerPage } from '../viewer/listing.js';
import { hostOf, htmlPage, type Streamed } from '../viewer/page.js';

/** The interactive site graph alone, as one file to embed in another page. */
export function graph(audited: Audited, { graph: settings = DEFAULT_GRAPH }: FormatSettings): Iterable<string> {
  const { startUrls } = audited.report;
  const listing = new Listing(audited, LIMITS);
  const data: Streamed<GraphPageData> = {
    settings,
    startUrls,
    pages: listing.listed.map(({ page }) => viewerPage(page)),
    links: withoutText(listing.links()),
    omissions: listing.omissions,
  };
  return htmlPage('graph-page', `Site graph of ${hostOf(startUrls)}`, data);
}

function* withoutText(pages: Iterable<LinkedPages['links'][number]>): Iterable<LinkedPages['links'][number]> {
  for (const [from, links] of pages) yield [from, links.map(([to, kind]) => [to, kind, ''])];
}
