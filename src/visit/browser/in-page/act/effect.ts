import type { Attempt } from '../../../../model/step.js';
import { getComputedStyle, MutationObserver, now, Set } from '../natives.js';
import { allRoots } from '../read/tree.js';
import type { Run } from '../read/walk.js';
import { tracked } from '../watch/requests.js';
import { nextTimer } from '../watch/timers.js';

// Whether a step changed the page. Both answers are given only when they are sure, since two crawls' answers are compared.

interface Watch {
  control: Element;
  startedAt: number;
  scrollY: number;
  focused: Element | null;
  hasStirred?: boolean;
  hasChangedItself?: boolean;
  isPrompt?: boolean;
}

/** Each thing that has been on the screen in this document, and each whole screen. What comes back is nothing new. */
const seen = { things: new Set<string>(), wordings: new Set<string>(), screens: new Set<string>() };
const observer = new MutationObserver(noteMutations);
/** At the last look, and before the step. */
const screens = { now: [] as string[], before: [] as string[] };
let watch: Watch | undefined;

export function beginEffect(control: Element): void {
  observer.disconnect();
  for (const root of allRoots())
    observer.observe(root, { subtree: true, childList: true, characterData: true, attributes: true });
  screens.before = screens.now;
  remember();
  watch = { control, startedAt: now(), scrollY, focused: document.activeElement };
}

/** A frame after the step. What begins later may be the work of a clock or a carousel. */
export function notePromptReaction(): void {
  noteMutations(observer.takeRecords());
  if (!watch) return;
  const isNative = watch.control.matches('[popovertarget], [commandfor]');
  watch.isPrompt ||=
    hasStirred() || watch.hasChangedItself || isNative || nextTimer(Number.POSITIVE_INFINITY) !== undefined;
}

/** Something has happened since the step. */
export function hasStirred(): boolean {
  noteMutations(observer.takeRecords());
  return watch?.hasStirred === true || tracked.length > 0;
}

/** Takes note of what the page now shows. A step that is there to show other content has done nothing unless it does. */
export function effectOf(runs: Run[], switchesContent: boolean): Attempt<never>['effect'] {
  if (!watch) remember();
  screens.now = [...runs.map(nameOf), ...themeOfPage()];
  if (!watch) return undefined;
  const { control, startedAt, isPrompt } = watch;
  const hasAsked = performance.getEntriesByType('resource').some(({ startTime }) => startTime >= startedAt);
  const isNew = isPrompt
    ? screens.now.some((thing) => !seen.things.has(thing)) || isNewSelection(control)
    : hasAsked && screens.now.some((thing) => !seen.wordings.has(withoutDigits(thing)));
  if (isNew) return 'changed';
  const isStill = switchesContent || (!hasStirred() && !hasAsked && scrollY === watch.scrollY && keepsFocus(control));
  return isStill && screens.now.join() === screens.before.join() ? 'none' : undefined;
}

export function endEffect(): void {
  observer.disconnect();
  watch = undefined;
}

function remember(): void {
  for (const thing of screens.now) seen.things.add(thing);
  for (const thing of screens.now) seen.wordings.add(withoutDigits(thing));
  seen.screens.add(screens.now.join());
}

/** A control's own ripple or focus ring is no effect, though it shows that something listens. */
function noteMutations(records: MutationRecord[]): void {
  if (!watch || records.length === 0) return;
  const { control } = watch;
  if (records.some(({ target }) => !control.contains(target))) watch.hasStirred = true;
  else watch.hasChangedItself = true;
}

/** The same things, or some of them, as after a sort or a filter. */
function isNewSelection(control: Element): boolean {
  const mayNarrow = control.matches('select, input, [aria-pressed], [aria-checked]');
  return (mayNarrow || screens.now.length === screens.before.length) && !seen.screens.has(screens.now.join());
}

function keepsFocus(control: Element): boolean {
  const { activeElement } = document;
  return !activeElement || activeElement === watch?.focused || activeElement.contains(control);
}

function nameOf({ kind, text, element }: Run): string {
  if (kind === 'text') return text;
  const { currentSrc, value, type } = element as HTMLImageElement & HTMLInputElement;
  // What the crawl types or chooses is not the page's doing, but a number that a button has raised is.
  return `${element.localName} ${currentSrc ?? ''} ${type === 'number' || /^\d+$/.test(type === 'text' ? value : '') ? value : ''}`;
}

/** A switch between light and dark changes no word. */
function themeOfPage(): string[] {
  return [document.documentElement, document.body].flatMap((root) => {
    const { color, backgroundColor } = root ? getComputedStyle(root) : { color: '', backgroundColor: '' };
    return `${color} on ${backgroundColor}`;
  });
}

function withoutDigits(text: string): string {
  return text.replace(/\d/g, '');
}
