import { looseKey } from '../../../../model/requests/endpoint.js';
import { TO_HOLD } from '../../protocol.js';
import { holdsContent } from '../frames.js';
import { now } from '../natives.js';
import { type Tracked, underWay } from './requests.js';

// A second load keeps back the requests that failed in the first, so that each can fail on a page at rest.

/** Each costs a short wait. Room for a few requests and their retries. */
const MAX_HELD = 8;

const held: { entry: Tracked; send(): void }[] = [];
let heldSoFar = 0;

export function isToBeHeld({ request }: Tracked): boolean {
  const keys = (window as { [TO_HOLD]?: string[] })[TO_HOLD];
  return heldSoFar < MAX_HELD && keys?.includes(looseKey(request)) === true && holdsContent();
}

export function hold(entry: Tracked, send: () => void): void {
  heldSoFar++;
  underWay.delete(entry);
  held.push({ entry, send });
}

export function isHolding(): boolean {
  return held.length > 0;
}

/** Sends the request that has been held longest. */
export function releaseNext(): Tracked | undefined {
  const { entry, send } = held.shift() ?? {};
  if (entry?.request.outcome !== 'pending') return undefined;
  entry.startedAt = now();
  underWay.add(entry);
  send?.();
  return entry;
}

export function releaseAll(): void {
  heldSoFar = MAX_HELD;
  while (isHolding()) releaseNext();
}
