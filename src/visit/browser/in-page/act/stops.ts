import { hasFailed } from '../../../../model/data-request.js';
import type { Stop } from '../../../../model/step.js';
import { setTimeout, URL, WeakSet, watchGetter, wrap } from '../natives.js';
import { loggedErrors, thrown } from '../watch/errors.js';
import { tracked } from '../watch/requests.js';

// What a step ran into that no visitor would: the crawl's guard, or a browser that grants nothing. Whatever goes wrong
// after that is no fault of the site's.

/** No server would have answered sooner, so what a handler throws by then does not follow from a missing answer. */
const EARLIEST_ANSWER_MS = 10;
const MAX_STOPS = 20;

/** Of `navigator`. Every method of theirs needs a permission or a device. */
const GATED_OBJECTS = 'bluetooth clipboard credentials geolocation hid mediaDevices serial usb wakeLock xr';
const GATED_METHODS: [owner: object | undefined, names: string][] = [
  [window, 'alert confirm open print prompt showDirectoryPicker showOpenFilePicker showSaveFilePicker'],
  [Navigator.prototype, 'requestMIDIAccess share'],
  [Element.prototype, 'requestFullscreen requestPointerLock'],
  [HTMLMediaElement.prototype, 'play'],
  [HTMLInputElement.prototype, 'showPicker'],
  [Document.prototype, 'execCommand requestStorageAccess'],
  [window.Notification, 'requestPermission'],
  [window.PushManager?.prototype, 'subscribe'],
  [window.PaymentRequest?.prototype, 'show'],
  [window.ServiceWorkerContainer?.prototype, 'register'],
];

let stops: Stop[] | undefined;

export function watchStops(): void {
  const note = (): void => noteStop({ kind: 'permission' });
  // The guard has emptied the frames.
  for (const name of ['contentWindow', 'contentDocument'] as const)
    watchGetter(HTMLIFrameElement.prototype, name, (frame) => emptiedFrames.has(frame) && note());
  for (const [owner, names] of [...GATED_METHODS, ...GATED_OBJECTS.split(' ').map(methodsOf)]) {
    for (const name of names.split(' ').filter((one) => owner && one in owner)) {
      wrap(owner as Record<string, () => unknown>, name, (proceed) => {
        note();
        return proceed();
      });
    }
  }
  addEventListener('invalid', () => noteStop({ kind: 'validation' }), true);
}

function methodsOf(name: string): (typeof GATED_METHODS)[number] {
  const owner = Object.getPrototypeOf(Reflect.get(navigator, name) ?? Object.create(null)) ?? undefined;
  const fields = Object.entries(Object.getOwnPropertyDescriptors(owner ?? {}));
  const methods = fields.filter(([key, { value }]) => typeof value === 'function' && key !== 'constructor');
  return [owner, methods.map(([key]) => key).join(' ')];
}

export const emptiedFrames = new WeakSet<Element>();

export function beginStops(): void {
  stops = [];
}

export function stopsSoFar(): Stop[] {
  return stops ?? [];
}

/** For the agent's own work, which also looks into frames. */
export function unwatched<Result>(work: () => Result): Result {
  const kept = stops;
  stops = undefined;
  try {
    return work();
  } finally {
    stops = kept;
  }
}

/** `isUnanswered`: the page is left waiting, and so cannot tell at once. */
export function noteStop({ url, ...what }: Omit<Stop, 'after'>, isUnanswered = false): void {
  if (!stops || stops.length >= MAX_STOPS) return;
  const errors = (): string[] => [
    ...thrown,
    ...loggedErrors.keys(),
    ...tracked.flatMap(({ request }) => (hasFailed(request) ? request.url : [])),
  ];
  const address = url === undefined ? undefined : URL.parse(url, document.baseURI);
  const stop = { ...what, url: address ? address.origin + address.pathname : undefined, after: errors() };
  stops.push(stop);
  if (isUnanswered) setTimeout(() => Object.assign(stop, { after: errors() }), EARLIEST_ANSWER_MS);
}
