import type { DataRequest } from '../../model/data-request.js';
import { type Attempt, lastStepOf, type Stop } from '../../model/step.js';
import type { Visit } from '../../model/visit.js';
import type { Assessed } from '../page/decide/assess.js';
import { type Fault, isNoise } from '../page/measure/faults.js';
import { LACKS_PERMISSION, MISSES_GLOBAL } from '../page/measure/ownership.js';
import { isDenied, isTrackerFile, isTracking } from '../page/measure/purpose.js';

// What goes wrong after a step, and is no fault of the site's.

/** The guard throws this for a socket or a worker, and so does a frame that it has emptied. */
const IS_FORBIDDEN = /^SecurityError/;
/** No script throws these to say that a field is wrong. */
const MISTAKE = /\b(TypeError(?!.*Invalid URL)|ReferenceError|RangeError|ChunkLoadError)\b/;
/** How a server says that it does not take what was entered. */
const REJECTS_INPUT: ReadonlySet<number | null> = new Set([400, 409, 422]);
const ENOUGH_OF_A_MESSAGE = 120;

/** No page waits for its tracker. */
export function stopsThatMatter(stops: Stop[]): Stop[] {
  return stops.filter(
    ({ url, method = 'GET' }) =>
      url === undefined ||
      !(isTracking({ url, method }) || (method === 'GET' && /\.js$/.test(url) && isTrackerFile(url))),
  );
}

/** Only its name suggests a tracker, and `/metrics` or `/events` may as well be what the page waits for. */
export function mayAwaitStop({ stops = [], isLoad }: Attempt<Visit>): boolean {
  const isGuess = ({ url, method }: Stop): boolean =>
    url !== undefined && method !== 'GET' && !isTracking({ url, method: 'GET' });
  return !isLoad && stops.some(isGuess);
}

/** Another site that this machine cannot reach is as good as stopped. The load of a form's answer is not guarded. */
export function stopsIn({ stops = [], isLoad }: Attempt<Visit>, page: Assessed): Stop[] {
  const isOutOfReach = page.verdicts.some(({ fault }) => fault?.kind === 'withheld' && !isNoise(fault, page));
  return [
    ...(isLoad ? [] : stopsThatMatter(stops)),
    ...(isOutOfReach ? [{ kind: 'request' as const, after: [] }] : []),
  ];
}

/** It came only after the crawl had stopped something. A script that is not on the server is missed either way. */
export function followsFromStop({ kind, words = '', exception, request }: Fault, stops: Stop[]): boolean {
  if (kind === 'file') return false;
  if (request) return stops.some(({ after }) => !after.includes(request.url));
  const start = (exception?.message ?? words).replace(/^[\w$]*: /, '').slice(0, ENOUGH_OF_A_MESSAGE);
  if (LACKS_PERMISSION.test(words) || IS_FORBIDDEN.test(words)) return true;
  return stops.some(({ after }) => !after.some((message) => message.includes(start)));
}

/** The server says no to this visitor, or to what was entered. */
export function isRefusal(request: DataRequest): boolean {
  return isDenied(request) || REJECTS_INPUT.has(request.status);
}

/** The step used a form, and the page or its server objects to what the fields hold. */
export function isValidation(attempt: Attempt<Visit>, { verdicts, view, render }: Assessed): boolean {
  const { hasFields, gesture, purpose, role } = lastStepOf(attempt);
  if (!hasFields && gesture !== 'search' && purpose !== 'commits') return false;
  if (role !== 'search box' && gesture !== 'choose' && render.requests.some(isRefusal)) return true;
  const faults = verdicts.flatMap(({ fault }) => fault ?? []);
  const isDeliberate = ({ kind, words = '' }: Fault): boolean =>
    kind !== 'file' && kind !== 'request' && !MISTAKE.test(words);
  const isNotFound = ({ request }: Fault): boolean => request?.status === 404 && gesture === 'search';
  if (view.screen || !faults.every((fault) => isDeliberate(fault) || isNotFound(fault))) return false;
  const earlier = new Set(attempt.before?.blocks.map(({ text }) => text));
  const news = view.blocks.filter(({ text }) => !earlier.has(text));
  const hasKeptPage = (view.blocks.length - news.length) * 2 > earlier.size;
  const isEchoed = (text: string): boolean => faults.some(({ words = '' }) => words.endsWith(`: ${text}`));
  const objects = news.some(({ alarm, text }) => (alarm && view.fields > 0) || isEchoed(text));
  // The crawl's own words in a field may be what a script cannot parse.
  return hasKeptPage && (objects || (lastStepOf(attempt).fills?.length ?? 0) > 0) && !attempt.isLoad;
}

/** The page was denied another site's script as it loaded, and now misses a global. */
export function mayMissWithheldScript({ exception }: Fault, loads: Visit[]): boolean {
  const lacksScript = ({ blocked, render, finalUrl }: Visit): boolean =>
    Boolean(blocked ?? render?.blocked) ||
    render?.failedAssets.some(({ kind, url }) => kind === 'script' && new URL(url).host !== new URL(finalUrl).host) ===
      true;
  return exception !== undefined && MISSES_GLOBAL.test(exception.message) && loads.some(lacksScript);
}
