import type { Fingerprint } from '../../../../model/content/fingerprint.js';
import { MAX_TEXT_LENGTH } from '../../../../model/limits.js';
import { type Block, type Expectation, LAYOUT, type View } from '../../../../model/view.js';
import { agentOf } from '../frames.js';
import { cameAfterError } from '../watch/errors.js';
import { findContentFrame } from './content-frame.js';
import { markCover } from './cover.js';
import { findHoles } from './holes.js';
import { findLoaders } from './loaders.js';
import { findPlaceholders } from './placeholders.js';
import { TEXT_FIELD } from './roles.js';
import { findScreen } from './screens.js';
import { sectionsOf } from './sections.js';
import { labelOf, tidy } from './text.js';
import { queryAll } from './tree.js';
import { isRed, isShown } from './visibility.js';
import { type Run, walkPage } from './walk.js';

export interface Seen {
  view: View;
  runs: Run[];
  fingerprint: Fingerprint;
  /** The frame that holds the page's content, and how many blocks come before it. */
  frame?: { element: Element; position: number };
  /** What a screenshot can point at. */
  elements: Partial<Record<'loader' | 'hole' | 'screen', Element>>;
}

/** How many blocks a view keeps. A page with more has content, and only what stands out can still matter. */
const KEPT = { first: 40, last: 12, standingOut: 16, layout: 12, objects: 8 };
/** No error message is longer. */
const MAX_MESSAGE_CHARS = 300;

/** What a visitor would see of the page right now. */
export function readView(expectations: Expectation[]): Seen {
  const walk = walkPage();
  const { runs, codeBlocks, hasMain } = walk;
  const covered = markCover(walk) || undefined;
  const frame = findContentFrame(walk);
  const loaders = findLoaders(walk);
  const holes = findHoles(walk);
  const screen = findScreen(runs);
  // What such a frame shows is counted in its place.
  const isReadWithin = (element: Element): boolean =>
    frame !== undefined && (element === frame.element || element.localName === 'frame') && !!agentOf(frame.element);
  const content = runs.filter(({ area, overlay, element }) => area !== LAYOUT && !overlay && !isReadWithin(element));
  const kept = keptRuns(runs);
  const count = (kind: Run['kind']): number =>
    content.filter((run) => run.kind === kind && run.role !== 'loader').length;
  const objects = content.filter(({ kind, area, role }) => kind !== 'text' && area === 'other' && role !== 'loader');
  const view: View = {
    blocks: kept.map(blockOf),
    chars: content.reduce((sum, { chars }) => sum + chars, 0),
    media: count('media'),
    fields: count('field'),
    filledFields: content.filter(isFilledField).length || undefined,
    objects: objects.length > 0 ? objects.slice(0, KEPT.objects).map(objectOf) : undefined,
    codeBlocks,
    hasMain,
    loaders: loaders.map(withoutElement),
    holes: holes.map(withoutElement),
    sections: sectionsOf(content.filter(({ role, area }) => role !== 'loader' && (area === 'main' || !hasMain))),
    screen: screen && withoutElement(screen),
    covered,
    placeholders: findPlaceholders(runs, codeBlocks > 0),
    expectations: expectations.length > 0 ? expectations.map((one) => ({ ...one, met: isMet(one, runs) })) : undefined,
  };
  const hole = holes.find(({ under }) => under) ?? holes[0];
  const elements = { loader: loaders[0]?.element, hole: hole?.element, screen: screen?.element };
  const fingerprint = walk.prints[hasMain ? 'main' : 'other'].finish();
  const position = frame ? kept.filter((run) => runs.indexOf(run) < frame.start).length : 0;
  return { view, runs, fingerprint, elements, frame: frame && { element: frame.element, position } };
}

function keptRuns(runs: Run[]): Run[] {
  const texts = runs.filter(({ kind }) => kind === 'text');
  const content = texts.filter(({ area }) => area !== LAYOUT);
  const middle = content.slice(KEPT.first, -KEPT.last);
  const lastMoment = content.reduce((last, { moment }) => Math.max(last, moment), 0);
  const standsOut = (run: Run): boolean =>
    run.chars <= MAX_MESSAGE_CHARS &&
    (run.alarm !== undefined ||
      run.overlay !== undefined ||
      run.role === 'loader' ||
      (run.moment === lastMoment && lastMoment > 0));
  const kept = new Set([
    ...content.slice(0, KEPT.first),
    ...content.slice(-KEPT.last),
    ...middle.filter(standsOut).slice(-KEPT.standingOut),
    ...texts.filter(({ area }) => area === LAYOUT).slice(0, KEPT.layout),
  ]);
  return texts.filter((run) => kept.has(run));
}

export function blockOf({ text, area, role, alarm, moment, chars, element, overlay }: Run): Block {
  const couldBeMessage = chars <= MAX_MESSAGE_CHARS && area !== LAYOUT && role !== 'link' && role !== 'code';
  // The label of a field that is marked as invalid says what to fill in.
  const mark = alarm && element.closest('label') ? 'styled' : alarm;
  return {
    text: text.slice(0, MAX_TEXT_LENGTH),
    area,
    role,
    alarm: couldBeMessage ? (mark ?? (isRed(element) ? 'styled' : undefined)) : undefined,
    afterError: cameAfterError(moment) || undefined,
    overlay: area === LAYOUT ? undefined : overlay,
  };
}

function isFilledField({ kind, element }: Run): boolean {
  return kind === 'field' && element.matches(TEXT_FIELD) && (element as HTMLInputElement).value !== '';
}

function objectOf({ kind, element }: Run): NonNullable<View['objects']>[number] {
  const mark =
    element.getAttribute('src') ??
    element.getAttribute('name') ??
    element.getAttribute('type') ??
    element.innerHTML.length;
  return { kind: kind === 'field' ? kind : 'media', name: tidy(`${labelOf(element)} ${mark}`) };
}

function isMet({ kind, value }: Expectation, runs: Run[]): boolean {
  if (kind === 'selector') return queryAll(value).some(isShown);
  const shown = runs.map(({ text }) => text).join(' ');
  return shown.replaceAll('`', '').toLowerCase().includes(tidy(value).toLowerCase());
}

function withoutElement<Fact>({ element: _, ...fact }: Fact & { element: Element }): Fact {
  return fact as Fact;
}
