import { errorIn } from '../../model/json-answer.js';
import type { Block } from '../../model/view.js';
import { type DataRequest, type Drawing, hasBrokenDown } from '../../model/visit.js';
import { siblingsOf } from './failures.js';
import { isWorded, type Message, messagesIn } from './messages.js';
import { hasLittleElse, type Page } from './page.js';

/** What a page drew because a request failed. Without an experiment, it is guessed from the order of events. */
export interface Aftermath {
  /** The words with which the page owns up to the failure. */
  message?: Message;
  drew?: Drawing;
  /** What it drew from requests that it went on to make. */
  drewInstead?: Drawing;
}

/** More than a notice such as "No orders yet" would take. */
const SUBSTANTIAL = { chars: 120, parts: 3 };
/** A shorter text of a response, such as "error", turns up on any page. */
const MIN_ECHO_CHARS = 8;
/** More texts than one message has. */
const MIN_MARKED_DATA = 3;

export function isSubstantial(drawing: Drawing | undefined): boolean {
  return drawing !== undefined && (drawing.chars >= SUBSTANTIAL.chars || drawing.parts >= SUBSTANTIAL.parts);
}

export function aftermathOf(request: DataRequest, page: Page): Aftermath {
  const { reaction } = request;
  if (!reaction)
    return { message: guessedMessage(request, page), drew: request.drew, drewInstead: request.drewInstead };
  const { blocks, drew } = reaction;
  // A retry is held back too, and so what it draws comes after this request's trial.
  const wasRetried = siblingsOf(request, page).some((one) => one.outcome === 'ok' && one.reaction);
  const drewInstead = reaction.drewInstead ?? (wasRetried ? request.drewInstead : undefined);
  const messages = messagesIn(blocks).filter((message) => fits(message, request, drew, page));
  const isToast = ({ block, kind }: Message): boolean => block.overlay !== undefined && kind !== 'advice';
  // A page that waited for the request and then carried on draws all of itself, with whatever words it has.
  const hasCarriedOn = isSubstantial(drewInstead) && !hasLittleElse(page);
  // Where records that have failed are listed, the look of an error is no message.
  const isOld = ({ text }: Block): boolean => !blocks.some((block) => block.text === text);
  const listsFailures = page.content.blocks.filter((block) => block.alarm && isOld(block)).length >= MIN_MARKED_DATA;
  const isMarked = ({ block }: Message): boolean => !listsFailures && (block.alarm === 'named' || !isSubstantial(drew));
  const inPage = hasCarriedOn ? undefined : messages.find((message) => isWorded(message) || isMarked(message));
  return {
    message: echoIn(blocks, request) ?? messages.find(isToast) ?? inPage ?? loneOverlayIn(blocks),
    drew,
    drewInstead,
  };
}

function guessedMessage(request: DataRequest, page: Page): Message | undefined {
  const { drewLater } = request;
  if (!drewLater) return undefined;
  const isNew = ({ block }: Message): boolean => drewLater.text.includes(block.text.slice(0, 40));
  // When a whole page is drawn after the failure, its start says nothing of where the message is.
  const mayBeNew = (message: Message): boolean => isNew(message) || drewLater.chars > drewLater.text.length;
  const shown = [...page.messages, ...messagesIn(page.content.overlay)];
  const messages = shown.filter((message) => fits(message, request, drewLater, page));
  return (
    // A synchronous request cannot be held back, so its page never has more to go by than this.
    (hasBrokenDown(request) ? echoIn([...page.content.blocks, ...page.content.overlay], request) : undefined) ??
    messages.find((message) => isWorded(message) && mayBeNew(message)) ??
    messages.find((message) => message.block.alarm === 'named' && mayBeNew(message)) ??
    messages.find((message) => isNew(message) && !isSubstantial(drewLater))
  );
}

function fits({ block, kind }: Message, { status }: DataRequest, drawn: Drawing | undefined, page: Page): boolean {
  if (kind === 'not-found') return (status !== 401 && status !== 403) || !isSubstantial(drawn);
  return block.role !== 'code' || hasLittleElse(page);
}

/** The page repeats what the server said, in whatever language. */
function echoIn(blocks: Block[], request: DataRequest): Message | undefined {
  const said = wordsOf(request).toLowerCase();
  const block = said.length >= MIN_ECHO_CHARS && blocks.find(({ text }) => text.toLowerCase().includes(said));
  return block ? { block, kind: 'failure' } : undefined;
}

function wordsOf({ body = '' }: DataRequest): string {
  try {
    const answer = JSON.parse(body);
    return errorIn({ error: true, ...answer }) ?? '';
  } catch {
    return body.startsWith('<') ? '' : body;
  }
}

/** Nothing but a dialog or a toast appeared. */
function loneOverlayIn(blocks: Block[]): Message | undefined {
  const block = blocks.find(({ text, role }) => role !== 'button' && /\p{L}{2}/u.test(text));
  return block && blocks.every(({ overlay }) => overlay) ? { block, kind: 'marked' } : undefined;
}
