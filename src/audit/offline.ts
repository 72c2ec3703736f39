import { isLoopback } from '../model/party.js';
import type { Site } from './site.js';

/**
 * True when other sites were tried and none answered. A machine without a network can report every name as unknown,
 * so one silent host is taken for dead only when the crawled site itself was reached over the network.
 */
export function isOffline(site: Site): boolean {
  const silentHosts = new Set<string>();
  for (const { url, answer } of site.answered) {
    for (const asked of answer.finalUrl === url ? [url] : [url, answer.finalUrl]) {
      if (site.isCrawledOrigin(asked) || !isRemote(asked)) continue;
      const answered = answer.status !== null || asked !== answer.finalUrl || answer.failure?.kind === 'tls';
      if (answered) return false;
      if (answer.failure) silentHosts.add(new URL(asked).hostname);
    }
  }
  return silentHosts.size > (site.record.startUrls.some(isRemote) ? 1 : 0);
}

export function isRemote(url: string): boolean {
  return !isLoopback(new URL(url).hostname);
}
