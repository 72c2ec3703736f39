import { endpointOf } from '../../../model/requests/endpoint.js';
import type { PageRule } from './page-rule.js';

export const refetchLoop: PageRule<'refetch-loop'> = {
  id: 'refetch-loop',
  severity: 'warning',
  help: 'The page never stops making one request, each time straight after the last answer.',
  needsBrowser: true,
  check({ render: { refetchLoop: loop }, visit, isOwn }) {
    if (!loop) return [];
    const { method, url } = loop;
    const endpoint = endpointOf(loop, visit.finalUrl, isOwn(url));
    const message = `The page never stops repeating ${endpoint}, with no pause after an answer.`;
    return [
      {
        message,
        cause: `${endpoint} is repeated without end`,
        evidence: { request: { method, url } },
        requests: [url],
        harmlessFault: 'fails-if-new',
      },
    ];
  },
};
