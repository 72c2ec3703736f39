import { clearTimeout, MutationObserver, now, Promise, setTimeout, WeakMap } from '../natives.js';

/** When the page last did something. `workAt` leaves out changes to the DOM, which some pages never stop making. */
export const activity = { changedAt: 0, workAt: 0, stopped: false };
/** When the agent last moved the application to another route, on the document's clock and in page time. */
export const route = { startedAt: 0, pageTime: 0 };

/** A moment is a request's answer or an error. Each drawn node keeps the count of moments that came before it. */
let moments = 0;
const stamps = new WeakMap<Node, number>();
/** A change of class or style on a container this large is a theme or a layout, not a message that appears. */
const MAX_REVEALED_CHARS = 400;

const observer = new MutationObserver((records) => noteMutations(records, document.readyState === 'loading'));
const observed: Node[] = [];
let watchesAttributes = false;
let wake: (() => void) | undefined;

export function noteWork(): void {
  activity.workAt = activity.changedAt = now();
  wake?.();
}

export function nextMoment(): number {
  watchDocument();
  return ++moments;
}

export function lastMoment(): number {
  return moments;
}

export function momentOf(node: Node): number {
  return moments === 0 ? 0 : (stamps.get(node) ?? 0);
}

/** Not before it is needed: observing the parser costs a record for every node. */
export function watchDocument(): void {
  if (!observed.includes(document)) watchTree(document);
}

export function watchTree(root: Node): void {
  observed.push(root);
  observe(root);
}

/** After a failure, a page may reveal a message that was there all along. */
export function watchReveals(): void {
  if (watchesAttributes) return;
  watchesAttributes = true;
  observed.forEach(observe);
}

/** Resolves after `ms`, or as soon as the page does some work. */
export function pause(ms: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => wake?.(), ms);
    wake = () => {
      wake = undefined;
      clearTimeout(timer);
      resolve();
    };
  });
}

function observe(root: Node): void {
  const attributes = watchesAttributes ? { attributeFilter: ['class', 'style', 'hidden', 'open'] } : {};
  observer.observe(root, { childList: true, characterData: true, subtree: true, ...attributes });
}

export function noteParsed(): void {
  noteMutations(observer.takeRecords(), true);
}

function noteMutations(records: MutationRecord[], isParsing: boolean): void {
  for (const { type, target, addedNodes } of records) {
    if (type !== 'attributes') activity.changedAt = now();
    // What the parser adds was in the document all along, whatever has failed meanwhile.
    if (moments === 0 || isParsing) continue;
    if (type === 'childList') for (const node of addedNodes) stamps.set(node, moments);
    else if (type === 'characterData' || isSmall(target)) stamps.set(target, moments);
  }
}

function isSmall(node: Node): boolean {
  if (node === document.body || node === document.documentElement) return false;
  return (node.textContent ?? '').length <= MAX_REVEALED_CHARS;
}
