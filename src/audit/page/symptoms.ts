import type { Pointer } from '../../model/view.js';
import type { DataRequest, Drawing } from '../../model/visit.js';
import { endpointOf } from './endpoints.js';
import { isWorded, type Message } from './messages.js';
import { hasLittleElse, type Page, quote } from './page.js';

/** What a visitor sees of a failed request. */
export interface Symptom {
  /** Completes the sentence "… and the page …". */
  seen: string;
  pointer?: Pointer;
  text?: string;
}

/** More than a notice such as "No orders yet" would take. */
const SUBSTANTIAL = { chars: 120, parts: 3 };
/** A title and a line beneath it. */
const THIN_PROSE_CHARS = 60;

export function isSubstantial(drawing: Drawing | undefined): boolean {
  return drawing !== undefined && (drawing.chars >= SUBSTANTIAL.chars || drawing.parts >= SUBSTANTIAL.parts);
}

export function isThin(page: Page): boolean {
  return page.content.media === 0 && hasLittleElse(page, THIN_PROSE_CHARS);
}

/** The message with which the page answered this failure. */
export function messageAfter({ drewLater, status }: DataRequest, page: Page): Message | undefined {
  if (!drewLater) return undefined;
  const isNew = ({ block }: Message): boolean => drewLater.text.includes(block.text.slice(0, 40));
  // When a whole page is drawn after the failure, its start says nothing of where the message is.
  const mayBeNew = (message: Message): boolean => isNew(message) || drewLater.chars > drewLater.text.length;
  const fits = ({ block, kind }: Message): boolean =>
    kind === 'not-found'
      ? (status !== 401 && status !== 403) || !isSubstantial(drewLater)
      : block.role !== 'code' || hasLittleElse(page);
  const messages = page.messages.filter(fits);
  return (
    messages.find((message) => isWorded(message) && mayBeNew(message)) ??
    messages.find((message) => message.block.alarm === 'named' && mayBeNew(message)) ??
    messages.find((message) => isNew(message) && !isSubstantial(drewLater))
  );
}

/** A symptom that no visitor would overlook. */
export function plainSymptom(request: DataRequest, page: Page): Symptom | undefined {
  const { view, content } = page;
  if (view.screen) return shows(view.screen.text, { to: 'screen' });
  const message = messageAfter(request, page);
  if (message) return shows(message.block.text);
  if (content.loader) return { seen: 'kept loading', pointer: { to: 'loader' } };
  return content.isEmpty ? { seen: 'stayed blank', pointer: { to: 'content' } } : undefined;
}

/** Signs that something is missing where the answer should have gone. */
export function gapLeft(request: DataRequest, page: Page): (Symptom & { isConspicuous?: boolean }) | undefined {
  const conspicuous = conspicuousGap(page);
  return conspicuous ? { ...conspicuous, isConspicuous: true } : quietGap(request, page);
}

/** A container under a heading, with nothing in it. A heading that merely ends the page is no sign of anything. */
export function emptySection({ view }: Page): string | undefined {
  return view.holes.find(({ under, label }) => under !== undefined && !/^h\d/.test(label))?.under;
}

function conspicuousGap(page: Page): Symptom | undefined {
  const { placeholders, loaders } = page.view;
  if (placeholders[0]) return shows(placeholders[0].text);
  const section = emptySection(page);
  if (section) return { seen: `shows nothing under ${quote(section)}`, pointer: { to: 'hole' } };
  const isLoading = loaders.some(({ sign, inline }) => sign !== 'motion' && !inline);
  return isLoading ? { seen: 'kept loading', pointer: { to: 'loader' } } : undefined;
}

function quietGap(request: DataRequest, page: Page): Symptom | undefined {
  const { view, visit, norms } = page;
  if (isSubstantial(request.drew) || isSubstantial(request.drewInstead)) return undefined;
  if (request.drew?.text && !request.drewInstead) return shows(request.drew.text);
  if (request.drewInstead) return undefined;
  const [hole] = view.holes;
  const seen = hole?.under ? `shows nothing under ${quote(hole.under)}` : `left ${hole?.label} empty`;
  if (hole) return { seen, pointer: { to: 'hole' } };
  if (isThin(page)) return { seen: 'shows next to nothing', pointer: { to: 'content' } };
  const drawsElsewhere = norms.draws.get(endpointOf(request, visit.finalUrl));
  return drawsElsewhere ? { seen: 'lacks what other pages draw from it' } : undefined;
}

function shows(text: string, pointer: Pointer = { to: 'text', value: text }): Symptom {
  return { seen: `shows ${quote(text)}`, pointer, text };
}
