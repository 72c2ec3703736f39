import type { SiteRule } from '../crawled-site.js';
import { linksThatAre, problemOf } from '../link-status.js';

export const brokenForm: SiteRule<'broken-form'> = {
  id: 'broken-form',
  severity: 'error',
  help: "A form's action does not exist. Nothing is submitted to find that out.",
  *check(site) {
    for (const link of linksThatAre(site, 'dead', 'form')) {
      const { entry } = link;
      const method = (entry.formMethod ?? site.graph.sampleLink(entry)?.method ?? 'get').toUpperCase();
      const problem = problemOf(site, link, `The form action ${method} ${site.nameOf(entry.url)}`);
      yield { ...problem, evidence: { method, ...problem.evidence } };
    }
  },
};
