import { requestFault, scriptFault } from '../../../../model/faults/fault-names.js';
import type { Wait } from '../../protocol.js';
import { rejectedAssets, thrown } from './errors.js';
import { type Tracked, tracked } from './requests.js';

// Faults that have wrecked other pages of this crawl, and that no page has got over.

export function isKnownToFail({ request }: Tracked, { knownFaults }: Wait): boolean {
  return request.outcome !== 'ok' && knownFaults?.includes(requestFault(request, location.href)) === true;
}

export function hasMetKnownFault(wait: Wait): boolean {
  if (!wait.knownFaults) return false;
  const scripts = [...rejectedAssets].filter((url) => url.startsWith('http')).map(scriptFault);
  const isKnown = (fault: string): boolean => wait.knownFaults?.includes(fault) === true;
  return tracked.some((entry) => isKnownToFail(entry, wait)) || [...scripts, ...thrown].some(isKnown);
}
