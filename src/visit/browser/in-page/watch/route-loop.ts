import { MAX_URL_LENGTH } from '../../../../model/limits.js';
import { Map, now } from '../natives.js';
import { pageTime } from './timers.js';

// Route guards that send the visitor to each other, with no load between.

interface Hop {
  address: string;
  atMs: number;
  pageTimeMs: number;
}

/** A page that stays longer at an address is a slide show. */
const MAX_STAY_MS = 1500;
const MAX_ROUTES = 5;
/** Guards may bounce for a moment while a session loads. The browser itself stops a loop that is fast enough for `burst`. */
const PROOF = { hops: 8, ms: 1500, burst: 100 };
const MAX_KEPT_HOPS = 200;

/** Numbers in a query or a hash are a position, a time or a slide. A way back in the query grows with each round. */
const ROUTE_KEYS = [
  (address: string): string => address.replace(/\?[^#]*/g, '').replace(/#.*/, withoutNumbers),
  (address: string): string => address.replace(/[?#].*/, withoutNumbers),
];

let hops: Hop[] = [];
/** The latest hops, if they go round in a circle. */
let circle: { addresses: string[]; hops: number; fromMs: number; toMs: number } | undefined;

export function watchRouteLoop(): void {
  const { navigation } = window as { navigation?: EventTarget };
  const note = (): number => hops.push({ address: location.href, atMs: now(), pageTimeMs: pageTime() });
  note();
  // Going to and fro at a visitor's wish is no loop.
  for (const type of ['click', 'keydown', 'input']) addEventListener(type, forgetRouteLoop, true);
  navigation?.addEventListener('currententrychange', () => {
    const last = hops.at(-1);
    if (last?.address === location.href) return;
    // Timers that were fired early must not make a loop, nor undo one that was seen.
    const stayMs = routeLoop() || !last ? 0 : pageTime() - last.pageTimeMs;
    if (stayMs > MAX_STAY_MS) hops = hops.slice(-1).map((hop) => ({ ...hop, atMs: now() }));
    if (note() > MAX_KEPT_HOPS) hops.shift();
    circle = ROUTE_KEYS.map(circleBy).find(Boolean);
  });
}

export function routeLoop(): string[] | undefined {
  if (!circle) return undefined;
  const lasts = circle.hops >= PROOF.hops && circle.toMs - circle.fromMs >= PROOF.ms;
  return circle.hops >= PROOF.burst || (lasts && now() - circle.toMs < MAX_STAY_MS) ? circle.addresses : undefined;
}

/** Until when to wait for the next hop. Going to a sign-in and back is common, so one round alone holds no page at rest. */
export function routeLoopDoubtEndsAt(isWorking: boolean): number {
  if (!circle || routeLoop() || (circle.hops === circle.addresses.length && !isWorking)) return 0;
  return circle.toMs + MAX_STAY_MS;
}

export function forgetRouteLoop(): void {
  hops = [];
  circle = undefined;
}

function circleBy(keyOf: (address: string) => string): typeof circle {
  const keyed = hops.map((hop) => ({ ...hop, key: keyOf(hop.address) }));
  const steps = keyed.filter(({ key }, index) => key !== keyed[index - 1]?.key).reverse();
  const [last] = steps;
  const period = steps.findIndex(({ key }, index) => index > 0 && key === last?.key);
  if (!last || period < 0 || period > MAX_ROUTES) return undefined;
  const length = steps.findIndex(({ key }, index) => index >= period && key !== steps[index - period]?.key);
  const round = steps.slice(0, length < 0 ? undefined : length).reverse();
  const firsts = new Map<string, string>();
  for (const { key, address } of round) if (!firsts.has(key)) firsts.set(key, address.slice(0, MAX_URL_LENGTH));
  return { addresses: [...firsts.values()], hops: round.length - 1, fromMs: round[0]?.atMs ?? 0, toMs: last.atMs };
}

function withoutNumbers(text: string): string {
  return text.replace(/-?\d[\d.]*/g, '0');
}
