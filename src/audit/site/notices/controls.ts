import { plural } from '../../../text/plural.js';
import type { CrawledSite } from '../crawled-site.js';

const MAX_NAMED = 3;

/** For a crawl without --click that met navigation which it could not follow. */
export function clickNotice(site: CrawledSite): string | undefined {
  if (site.record.options.click === true) return undefined;
  const pages = site.answered.filter(({ answer }) => answer.doc?.linkless);
  const labels = [...new Set(pages.flatMap(({ answer }) => answer.doc?.linkless ?? []))];
  if (labels.length === 0) return undefined;
  const named = labels.slice(0, MAX_NAMED).map((label) => `"${label}"`);
  return `Navigation without links, such as ${named.join(', ')}, was met on ${plural(pages.length, 'page')}. Add --click to find the routes behind it.`;
}

export function consentNotice(site: CrawledSite): string | undefined {
  const answers = new Set(site.answered.map(({ answer }) => answer.doc?.consent));
  const other = '--consent chooses another answer.';
  if (answers.has('accepted')) {
    const why = site.record.options.consent === 'accept' ? '' : ', since no way to decline it was found';
    return `The site's request for consent was accepted${why}. ${other}`;
  }
  return answers.has('rejected') ? `The site's request for consent was declined. ${other}` : undefined;
}
