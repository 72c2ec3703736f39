import { endpointOf, endpointPath } from './endpoint.js';
import { hasFailed, type Visit } from './visit.js';

// Names by which one fault is known again on another page, in a stored visit or while the page still loads.

export function requestFault(method: string, url: string, pageUrl: string): string {
  return endpointOf({ method, url }, pageUrl, false);
}

export function scriptFault(url: string): string {
  return endpointPath(url, false);
}

export function faultsOf({ render, finalUrl }: Visit): string[] {
  if (!render) return [];
  const requests = render.requests.filter((request) => hasFailed(request) || request.outcome === 'pending');
  return [
    ...requests.map(({ method, url }) => requestFault(method, url, finalUrl)),
    ...render.failedAssets.filter(({ kind }) => kind === 'script').map(({ url }) => scriptFault(url)),
    ...render.exceptions.map(({ message }) => message),
  ];
}
