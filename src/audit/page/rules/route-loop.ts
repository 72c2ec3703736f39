import { signatureKey } from '../../../model/content/signature.js';
import type { PageRule } from './page-rule.js';

export const routeLoop: PageRule<'route-loop'> = {
  id: 'route-loop',
  severity: 'error',
  help: "The application's router keeps sending the visitor from one route to another, and never comes to rest.",
  needsBrowser: true,
  isDiagnosis: true,
  check({ render: { routeLoop: routes } }) {
    if (!routes) return [];
    const loop = `keeps redirecting between ${routes.map(signatureKey).sort().join(' and ')}`;
    return [{ message: `The page ${loop}.`, cause: `the router ${loop}`, evidence: { routes } }];
  },
};
