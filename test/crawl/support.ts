import { join } from 'node:path';
import { article } from '../../fixtures/html.js';
import type { Site } from '../../fixtures/server.js';
import { type CrawlOptions, crawl, type Report } from '../../src/index.js';
import { test as base } from '../support/test.js';

export { expect } from '../support/test.js';

export const test = base.extend<{ out: string; crawlHttp(url: string, options?: CrawlOptions): Promise<Report> }>({
  out: ({ dir }, use) => use(join(dir, 'out')),
  crawlHttp: ({ out }, use) => use((url, options) => crawl(url, { render: false, out, ...options })),
});

/** A healthy page that links to each of `hrefs`. */
export function linking(title: string, ...hrefs: string[]): string {
  return article(title, hrefs.map((href) => `<a href="${href}">More</a>`).join(' '));
}

export function pathOf(url: string): string {
  return url.slice(new URL(url).origin.length);
}

export function crawled(report: Report): string[] {
  return report.pages.filter((page) => page.crawled).map(({ url }) => pathOf(url));
}

export function skipped(report: Report): Record<string, string> {
  return Object.fromEntries(report.skipped.map(({ url, reason }) => [pathOf(url), reason]));
}

export function asked(site: Site, path: string) {
  return site.requests.filter((request) => request.path === path);
}

/** All of a report that two crawls of one site must agree on. */
export function withoutTimes(report: Report): unknown {
  return JSON.parse(JSON.stringify(report, (key, value) => (/^(startedAt|durationMs)$/.test(key) ? undefined : value)));
}
