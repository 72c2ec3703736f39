import { audit } from '../../src/audit/index.js';
import type { OptionsInput } from '../../src/options/schema.js';
import { type CrawlFacts, type Facts, ORIGIN, options, savedCrawl } from './facts.js';

type Pages = Record<string, Facts>;

export function audited(pages: Pages, facts?: CrawlFacts, settings?: OptionsInput) {
  return audit(savedCrawl(pages, facts), options(settings));
}

export function reportOn(pages: Pages, facts?: CrawlFacts, settings?: OptionsInput) {
  return audited(pages, facts, settings).report;
}

/** Each finding as "severity rule path", sorted. */
export function verdictOn(pages: Pages, facts?: CrawlFacts, settings?: OptionsInput): string[] {
  const { findings } = reportOn(pages, facts, settings);
  return findings.map(({ severity, rule, url }) => `${severity} ${rule} ${url.replace(ORIGIN, '')}`).sort();
}

/** These pages, and a start page that links to each. */
export function linked(pages: Pages): Pages {
  return { '/': { links: Object.keys(pages) }, ...pages };
}

export const GONE: Facts = { status: 404, second: true };
