import type { ProbeRequest } from '../../../model/follow-up.js';
import type { SavedCrawl } from '../../../model/saved-crawl.js';
import { segmentsOf } from '../../../model/url/url.js';

// Every page is loaded as a first-time visitor gets it. One who comes from an app may get it from the app's service worker.

/** Each costs two loads in a fresh context. */
const MAX_PROBES = 8;

/** For each section that lies in a worker's scope and is no part of its app: one page, to be loaded after the app. */
export function serviceWorkerProbes(crawl: SavedCrawl): ProbeRequest[] {
  const appByScope = new Map<string, string>();
  const outsiders = new Map<string, { url: string; baseId: number }>();
  for (const { targetId: baseId, first } of crawl.visits()) {
    const { url, render, redirects } = first;
    if (!render || redirects.length > 0) continue;
    const { origin, pathname } = new URL(url);
    const { workerScope } = render;
    const section = `${origin}/${segmentsOf(pathname)[0]}`;
    if (workerScope === undefined) {
      if (url <= (outsiders.get(section)?.url ?? url)) outsiders.set(section, { url, baseId });
    } else if (url <= (appByScope.get(workerScope) ?? url)) appByScope.set(workerScope, url);
  }
  const scopes = [...appByScope.keys()].sort((a, b) => b.length - a.length);
  return [...outsiders.values()]
    .sort((a, b) => (a.url < b.url ? -1 : 1))
    .flatMap((page): ProbeRequest[] => {
      const after = appByScope.get(scopes.find((scope) => page.url.startsWith(scope)) ?? '');
      return after ? [{ kind: 'probe', purpose: 'service-worker', after, ...page }] : [];
    })
    .slice(0, MAX_PROBES);
}
