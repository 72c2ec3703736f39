import { type DataRequest, hasFailed } from '../data-request.js';
import { endpointOf, endpointPath } from '../requests/endpoint.js';
import type { Visit } from '../visit.js';

// Names by which one fault is known again on another page, in a stored visit or while the page still loads.

export function requestFault(request: DataRequest, pageUrl: string): string {
  return endpointOf(request, pageUrl, false);
}

export function scriptFault(url: string): string {
  return endpointPath(url, false);
}

export function faultsOf({ render, finalUrl }: Visit): string[] {
  if (!render) return [];
  const requests = render.requests.filter(
    (request) => hasFailed(request) || (request.outcome === 'pending' && render.ended === 'deadline'),
  );
  return [
    ...requests.map((request) => requestFault(request, finalUrl)),
    ...render.failedAssets.filter(({ kind }) => kind === 'script').map(({ url }) => scriptFault(url)),
    ...render.exceptions.map(({ message }) => message),
    ...render.consoleErrors.filter((line) => /\wError\b/.test(line)),
  ];
}
