import type { RoutePast } from '../../protocol.js';
import { scrollAfresh } from '../act/scrolling.js';
import { Map, now, Set } from '../natives.js';
import { noteWork } from './activity.js';
import { departure } from './departures.js';
import { forgetErrorsBefore } from './errors.js';
import { forgetPolls, forgetRequestsBefore } from './requests.js';

// One document shows many routes in a test. Each is judged by what happened since the step that led to it: routers
// load a route's data before they change the address, so the change itself comes too late to draw the line.

/** The part of the Navigation API that is used here. */
interface NavigationEvent extends Event {
  navigationType: string | null;
  destination: { sameDocument: boolean };
}

const MAX_THROWN = 100;

let stepAt = 0;
let routeFrom = 0;
let route = '';
/** When each message was last thrown. */
const thrown = new Map<string, number>();
const earlierRequests = new Set<string>();

export function watchRoutes(): void {
  route = currentRoute();
  for (const type of ['pointerdown', 'click', 'keydown', 'input']) addEventListener(type, noteStep, true);
  addEventListener('error', ({ error, message }) => noteThrown(error ?? message));
  addEventListener('unhandledrejection', ({ reason }) => noteThrown(reason));
  const { navigation } = window as { navigation?: EventTarget };
  navigation?.addEventListener('navigate', (event) => {
    departure.startedAt = (event as NavigationEvent).destination.sameDocument ? undefined : now();
  });
  navigation?.addEventListener('navigateerror', () => {
    departure.startedAt = undefined;
  });
  navigation?.addEventListener('currententrychange', (event) => noteEntry((event as NavigationEvent).navigationType));
}

/** The test did something: it used the page, or asked for a verdict. */
export function noteStep(): void {
  stepAt = now();
  forgetPolls();
  noteWork();
}

export function lastStepAt(): number {
  return stepAt;
}

/** What the browser's own log holds of earlier routes. */
export function pastOfRoute(): RoutePast {
  const urls = new Set(earlierRequests);
  for (const { name, startTime } of performance.getEntriesByType('resource')) {
    if (startTime < routeFrom) urls.add(name);
    else urls.delete(name);
  }
  const messages = [...thrown].filter(([, at]) => at < routeFrom).map(([message]) => message);
  const [loaded] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return { status: loaded?.responseStatus, hasMoved: routeFrom > 0, urls: [...urls], messages };
}

function noteEntry(type: string | null): void {
  const [before, after] = [route, currentRoute()];
  route = after;
  departure.startedAt = undefined;
  // Pages rewrite their own query to keep a filter or a tab in the address.
  if (type === 'replace' ? withoutQuery(before) === withoutQuery(after) : before === after) return;
  if (type === 'traverse') noteStep();
  routeFrom = stepAt;
  for (const url of forgetRequestsBefore(routeFrom)) earlierRequests.add(url);
  forgetErrorsBefore(routeFrom);
  scrollAfresh();
  noteWork();
}

function currentRoute(): string {
  return location.pathname + location.search + (/^#[/!]/.test(location.hash) ? location.hash : '');
}

function withoutQuery(address: string): string {
  return address.replace(/\?[^#]*/g, '');
}

function noteThrown(value: unknown): void {
  const message = typeof value === 'string' ? value : (value as Partial<Error> | undefined)?.message;
  if (typeof message === 'string' && (thrown.size < MAX_THROWN || thrown.has(message))) thrown.set(message, now());
}
