import type { WrittenEndpoint } from '../../model/report.js';
import { pathTemplate } from '../../model/url/url.js';
import type { CrawledSite } from '../site/crawled-site.js';
import { compareText } from '../site/entries.js';

/** What pages sent by themselves while they loaded, by endpoint. */
export function listWrites(site: CrawledSite): WrittenEndpoint[] {
  const endpoints = new Map<string, WrittenEndpoint>();
  for (const { url: page, writes = [] } of site.answered) {
    const counted = new Set<string>();
    for (const { method, url, operation } of writes) {
      const { origin, pathname } = new URL(url);
      const endpoint = origin + pathTemplate(pathname);
      const key = `${endpoint} ${method} ${operation ?? ''}`;
      const known = endpoints.get(key) ?? { method, endpoint, operation, pages: 0, firstPage: page };
      endpoints.set(key, known);
      if (!counted.has(key)) known.pages++;
      counted.add(key);
    }
  }
  return [...endpoints].sort(([a], [b]) => compareText(a, b)).map(([, endpoint]) => endpoint);
}
