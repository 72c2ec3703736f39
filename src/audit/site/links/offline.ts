import { isLoopback } from '../../../model/url/party.js';
import type { Answered } from '../entries.js';

/**
 * True when other sites were tried and none answered. A machine without a network can report every name as unknown,
 * so one silent host is taken for dead only when the crawled site itself was reached over the network.
 */
export function isOffline(entries: Answered[], startUrls: string[], isCrawled: (url: string) => boolean): boolean {
  const silentHosts = new Set<string>();
  for (const { url, answer } of entries) {
    if (answer.cachedAt) continue;
    for (const asked of answer.finalUrl === url ? [url] : [url, answer.finalUrl]) {
      if (isCrawled(asked) || !isRemote(asked)) continue;
      const answered = answer.status !== null || asked !== answer.finalUrl || answer.failure?.kind === 'tls';
      if (answered) return false;
      if (answer.failure) silentHosts.add(new URL(asked).hostname);
    }
  }
  return silentHosts.size > (startUrls.some(isRemote) ? 1 : 0);
}

export function isRemote(url: string): boolean {
  return !isLoopback(new URL(url).hostname);
}
