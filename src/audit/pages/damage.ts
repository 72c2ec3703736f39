import type { Pointer } from '../../model/view.js';
import type { DataRequest, Drawing } from '../../model/visit.js';
import { endpointOf } from './endpoints.js';
import { isWorded, type Message } from './messages.js';
import { hasLittleElse, type Page, quote } from './page.js';

/** What a visitor sees of a failed request. */
export interface Damage {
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
  return page.view.media === 0 && hasLittleElse(page, THIN_PROSE_CHARS);
}

/** The message with which the page answered this failure. */
export function messageAfter({ drewLater }: DataRequest, page: Page): Message | undefined {
  if (!drewLater) return undefined;
  const isNew = ({ block }: Message): boolean => drewLater.text.includes(block.text.slice(0, 40));
  // When a whole page is drawn after the failure, its start says nothing of where the message is.
  const mayBeNew = (message: Message): boolean => isNew(message) || drewLater.chars > drewLater.text.length;
  const messages = page.messages.filter(({ block }) => block.role !== 'code' || hasLittleElse(page));
  return (
    messages.find((message) => isWorded(message) && mayBeNew(message)) ??
    messages.find((message) => message.block.alarm === 'named' && mayBeNew(message)) ??
    messages.find((message) => isNew(message) && !isSubstantial(drewLater))
  );
}

/** Damage that no visitor would overlook. */
export function plainDamage(request: DataRequest, page: Page): Damage | undefined {
  const { view, content } = page;
  if (view.screen) return shows(view.screen.text, { to: 'screen' });
  const message = messageAfter(request, page);
  if (message) return shows(message.block.text);
  if (content.loader) return { seen: 'kept loading', pointer: { to: 'loader' } };
  return content.isEmpty ? { seen: 'stayed blank', pointer: { to: 'content' } } : undefined;
}

/** Signs that something is missing where the answer should have gone. */
export function gapLeft(request: DataRequest, page: Page): Damage | undefined {
  const { view, visit, site } = page;
  const [placeholder] = view.placeholders;
  if (placeholder) return shows(placeholder.text);
  const section = view.holes.find(({ under }) => under)?.under;
  if (section) return { seen: `shows nothing under ${quote(section)}`, pointer: { to: 'hole' } };
  if (view.loaders.some(({ sign }) => sign !== 'motion')) return { seen: 'kept loading', pointer: { to: 'loader' } };
  if (isSubstantial(request.drew) || isSubstantial(request.drewInstead)) return undefined;
  if (request.drew?.text && !request.drewInstead) return shows(request.drew.text);
  if (request.drewInstead) return undefined;
  if (view.holes[0]) return { seen: `left ${view.holes[0].label} empty`, pointer: { to: 'hole' } };
  if (isThin(page)) return { seen: 'shows next to nothing', pointer: { to: 'content' } };
  const drawsElsewhere = site.draws.get(endpointOf(request, visit.finalUrl));
  return drawsElsewhere ? { seen: 'lacks what other pages draw from it' } : undefined;
}

function shows(text: string, pointer: Pointer = { to: 'text', value: text }): Damage {
  return { seen: `shows ${quote(text)}`, pointer, text };
}
