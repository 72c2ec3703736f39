import type { CrawledSite, SiteRule } from '../crawled-site.js';
import type { Answered } from '../entries.js';
import { linksThatAre, problemOf } from '../links/link-status.js';

export const brokenForm: SiteRule<'broken-form'> = {
  id: 'broken-form',
  severity: 'error',
  help: "A form's action does not exist. Nothing is submitted to find that out.",
  *check(site) {
    for (const link of linksThatAre(site, 'dead', 'form')) {
      const { entry } = link;
      const method = (entry.formMethod ?? site.graph.sampleLink(entry)?.method ?? 'get').toUpperCase();
      const lacksFields = method === 'GET' && entry.answer.status !== null && !isBare(site, entry);
      const status = lacksFields ? { ...link, mild: true, phrase: `${link.phrase} without the form's fields` } : link;
      const problem = problemOf(site, status, `The form action ${method} ${site.nameOf(entry.url)}`);
      yield { ...problem, evidence: { method, ...problem.evidence } };
    }
  },
};

/** A form without fields asks for this very address. Any other adds a query, with which the action may well exist. */
function isBare(site: CrawledSite, entry: Answered): boolean {
  return site.graph.referrers(entry).some(({ id }) => {
    const { first, second = first } = site.crawl.visitsOf(id) ?? {};
    return second?.doc?.bareForms?.some((action) => site.find(action) === entry);
  });
}
