import type { SiteRule } from '../site.js';
import { problemOf, verdictsOf } from '../verdicts.js';

export const brokenForm: SiteRule<'broken-form'> = {
  id: 'broken-form',
  severity: 'error',
  help: "A form's action does not exist. Nothing is submitted to find that out.",
  *check(site) {
    for (const verdict of verdictsOf(site, 'dead', 'form')) {
      const { entry } = verdict;
      const method = (entry.formMethod ?? site.graph.sampleLink(entry)?.method ?? 'get').toUpperCase();
      const problem = problemOf(site, verdict, `The form action ${method} ${site.nameOf(entry.url)}`);
      yield { ...problem, evidence: { method, ...problem.evidence } };
    }
  },
};
