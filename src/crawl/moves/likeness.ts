import { hasFailed } from '../../model/data-request.js';
import { isAsset } from '../../model/link.js';
import { endpointOf, requestKey } from '../../model/requests/endpoint.js';
import type { Outcome, Visit } from '../../model/visit.js';

/** Whether a move showed the text, pictures, fields and links that a load did. */
export function showsSame(moved: Outcome, loaded: Outcome): boolean {
  const factsOf = ({ visit: { finalUrl, doc, render }, links }: Outcome) => {
    const { media, fields, filledFields } = render?.view ?? {};
    const targets = new Set(links.flatMap(({ kind, url }) => (isAsset(kind) ? [] : url)));
    return JSON.stringify([
      finalUrl,
      doc?.title,
      doc?.fingerprint.hash,
      media,
      fields,
      filledFields,
      [...targets].sort(),
    ]);
  };
  return factsOf(moved) === factsOf(loaded);
}

/** The requests that the page made, each once. Those that stay open may be the application's own long polls. */
export function requestsOf({ render }: Visit): Set<string> {
  const answered = render?.requests.filter(({ outcome, prefetch }) => outcome !== 'pending' && !prefetch);
  return new Set(answered?.map(requestKey));
}

/** All that went wrong or stayed open, named alike for the pages of one template. */
export function troublesOf({ finalUrl, render }: Visit): string[] {
  if (!render) return [];
  const unanswered = render.requests.filter((request) => hasFailed(request) || request.outcome === 'pending');
  return [
    ...unanswered.map((request) => `${endpointOf(request, finalUrl)} ${request.status}`),
    ...render.failedAssets.map(({ url }) => url),
    ...render.exceptions.map(({ message }) => message),
    ...render.consoleErrors,
    ...(render.violations ?? []).map(({ directive, url }) => `${directive} ${url}`),
  ];
}
