import type { CrawledSite, SiteRule } from '../crawled-site.js';
import { compareParameters, type ParameterComparison } from '../patterns/parameters.js';

export const parameterHandling: SiteRule<'parameter-handling'> = {
  id: 'parameter-handling',
  severity: 'warning',
  help: 'With --parameter-audit: a page that works fails, redirects or loses the parameter when one is added.',
  *check(site) {
    for (const comparison of compareParameters(site)) {
      if (!comparison.hasIssue) continue;
      const { baseId, hasIssue, ...evidence } = comparison;
      const { variation, baseUrl, parameterizedUrl } = comparison;
      const outcome = outcomeOf(site, comparison);
      yield {
        targetId: baseId,
        key: variation,
        message: `With ${variation}, ${site.nameOf(baseUrl)} ${outcome}.`,
        cause: `With an added parameter, a page ${outcome}`,
        evidence,
        requests: [parameterizedUrl],
      };
    }
  },
};

function outcomeOf(
  site: CrawledSite,
  { newError, softFailure, unexpectedRedirect, finalUrl }: ParameterComparison,
): string {
  if (newError) return newError;
  if (unexpectedRedirect) return `redirects to ${site.nameOf(finalUrl.replace(/\?[^#]*/g, ''))}`;
  return softFailure ? 'fails although it answers with a success' : 'redirects and drops the parameter';
}
