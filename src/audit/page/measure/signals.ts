import { isLabel, listsRecords } from '../../../model/content/content.js';
import { type DataRequest, hasBrokenDown } from '../../../model/data-request.js';
import { endpointOf, requestKey } from '../../../model/requests/endpoint.js';
import { parametersOf, screenOf } from '../../../model/url/url.js';
import { type Block, LAYOUT } from '../../../model/view.js';
import type { Signal } from '../decide/table.js';
import { outlineOf } from '../norms/index.js';
import { type Damage, gapIn, KEPT_LOADING, leftEmpty, NEXT_TO_NOTHING, shows, showsLoader } from './damage.js';
import { LITTLE_TEXT_CHARS, lengthOf } from './emptiness.js';
import type { Fault } from './faults.js';
import { namesAddress } from './likeness.js';
import { isWorded, type Message, messagesIn } from './messages.js';
import type { Page } from './page.js';
import { isLabelled, saysErrorWord, saysSignIn } from './phrases.js';
import { foundNoSession, isDenied } from './purpose.js';
import { hasOtherData, isNamedAfterPage, isOwnBreakdown } from './requests.js';

/** A signal that stands for damage holds what the visitor sees. */
export type Measured = Partial<Record<Signal, Damage | boolean | undefined>>;

/** A shorter text of a fault, such as "error", turns up on any page. */
const MIN_QUOTED_CHARS = 8;
/** More than a title or a trail of breadcrumbs. */
const OWN_TEXT_CHARS = 80;
/** A title and one line are the outline of any error page too. */
const MIN_OUTLINE_BLOCKS = 3;
/** More than a notice such as "No orders yet" takes. */
const EXPLANATION_CHARS = 120;
/** The server has no such record, or no such feature. */
const NO_SUCH_THING: ReadonlySet<number | null> = new Set([404, 501]);

/** What the page shows with no fault to explain it. */
export function measurePage(page: Page, failure: Damage | undefined, hasFault: boolean): Measured {
  const { blocks } = page.content;
  // A manual shows such a message beside code too, but then goes on to explain both.
  const isDocumented = (message: Block): boolean =>
    page.view.codeBlocks > 0 && blocks.slice(blocks.indexOf(message)).some(({ role, alarm }) => !(role ?? alarm));
  const printed = page.messages.find(({ block, kind }) => kind === 'diagnostic' && block.alarm && !isDocumented(block));
  return {
    wholePageFailure: failure,
    likeOthers: failure && !hasFault && isLikeOthers(page, failure),
    message: printed && shows(printed.block),
  };
}

export function measureFault(fault: Fault, page: Page, failure: Damage | undefined): Measured {
  const { request } = fault;
  const drawn = drawnAfter(fault, page);
  const message = request?.outcome === 'pending' ? undefined : messageAmong(drawn, fault, page);
  return {
    wholePageFailure: failure,
    message: message && shows(message),
    ...(request ? measureRequest(request, fault, drawn, page) : measureScript(fault, drawn, page)),
  };
}

function measureRequest(request: DataRequest, fault: Fault, drawn: Block[], page: Page): Measured {
  const { status, reaction } = request;
  const { drew } = reaction ?? request;
  // Of a long text the title says most, and of a short one the line beneath it.
  const said = drawn.find((block) => !isLabel(block) || lengthOf(drawn) > LITTLE_TEXT_CHARS) ??
    drawn[0] ?? { text: drew?.text ?? '', area: 'main' };
  // A loader was stuck if it ended only when the experiment failed its request. If nothing replaced it, that is a hole.
  const left = request.outcome === 'pending' ? KEPT_LOADING : !drew && leftEmpty(page);
  const gap = gapIn(page, hasBrokenDown(request)) ?? (reaction?.endedLoading && left);
  return {
    signIn: !page.norms.signedIn && wantsSignIn(request, drawn, page),
    background: isBackground(request, fault, page),
    thereIsNone: NO_SUCH_THING.has(status) && (drew !== undefined || !gap),
    gap,
    otherData: hasOtherData(page),
    reacted: drew?.text ? shows(said) : reaction?.endedLoading && KEPT_LOADING,
    nearlyEmpty: page.isNearlyEmpty && (leftEmpty(page) ?? NEXT_TO_NOTHING),
  };
}

/** For a script that threw, logged or never arrived. */
function measureScript({ kind, isOwn }: Fault, drawn: Block[], page: Page): Measured {
  // A framework that has caught an Error draws a line or two in place of what threw, in whatever words.
  const isBare = page.isNearlyEmpty && page.content.fields === 0;
  const fallback = isBare && kind === 'logged' && drawn.find(({ role }) => role !== 'link');
  return {
    background: kind === 'line' || !isOwn,
    gap: gapIn(page),
    reacted: fallback && shows(fallback),
    nearlyEmpty: isBare && leftEmpty(page),
  };
}

/** The experiment knows what a request's failure drew. Without one, it is guessed from the order of events. */
function drawnAfter({ request }: Fault, { content }: Page): Block[] {
  const blocks = [...content.blocks, ...content.overlay];
  if (!request) return blocks.filter(({ afterError }) => afterError);
  const { text = '', chars = 0 } = request.drewLater ?? {};
  // Only the start of a long drawing is kept.
  return (
    request.reaction?.blocks ?? blocks.filter((block) => chars > text.length || text.includes(block.text.slice(0, 40)))
  );
}

/** A page that waited for a fault draws all of itself afterwards, with whatever words it has. A message then has to stand out. */
function messageAmong(
  drawn: Block[],
  { words = '', request }: Fault,
  { content, isNearlyEmpty }: Page,
): Block | undefined {
  const isLittle = isNearlyEmpty || (request?.reaction?.drew?.chars ?? lengthOf(drawn)) <= LITTLE_TEXT_CHARS;
  const status = new RegExp(`^\\D*(?=[45])${request?.status}\\D*$`);
  const echo = drawn.find(
    ({ text }) => (words.length >= MIN_QUOTED_CHARS && text.includes(words)) || (isLittle && status.test(text)),
  );
  // Where records that have failed are listed, the look of an error is no message.
  const hadMarks = content.blocks.some(({ alarm, text }) => alarm && !drawn.some((block) => block.text === text));
  const isMessage = ({ block, kind }: Message): boolean => {
    if (kind === 'advice' || block.role === 'code') return false;
    if (block.overlay) return true;
    if (kind === 'marked') return !hadMarks && (isLittle || block.alarm === 'named');
    return isLittle || block.alarm !== undefined || !(block.role ?? request?.reaction?.drewInstead);
  };
  return echo ?? messagesIn(drawn).find(isMessage)?.block;
}

function wantsSignIn(request: DataRequest, drawn: Block[], { visit, content, isNearlyEmpty }: Page): boolean {
  // An app draws all of a page after its session check, so what the page says is no answer to that check.
  if (foundNoSession(request) && !isNearlyEmpty) return true;
  const asks =
    visit.doc?.hasPasswordField ?? content.blocks.some(({ text, role }) => role !== 'link' && saysSignIn(text));
  const isExplained = request.status === 401 && lengthOf(drawn) >= EXPLANATION_CHARS;
  return (foundNoSession(request) || isDenied(request)) && (asks || isExplained);
}

function isBackground(request: DataRequest, { isOwn, isRoutine }: Fault, page: Page): boolean {
  const { reaction, outcome, unread } = request;
  if (unread || foundNoSession(request) || !(isOwn || page.isNearlyEmpty || gapIn(page))) return true;
  const isAwaited = reaction?.endedLoading ?? isNamedAfterPage(request, page);
  if (outcome === 'pending') return page.render.ended !== 'deadline' || (!isAwaited && isLongPoll(request, page));
  if (isAwaited) return false;
  // A page that still shows spinners needs the request, even if most pages do without it.
  if (isRoutine) return !(isOwnBreakdown(request, page) && showsLoader(page.view));
  return page.norms.shared.has(requestKey(request)) && !(reaction?.drew ?? gapIn(page));
}

/** The request answers on no page, and this page has content or did not react when it failed. */
function isLongPoll(request: DataRequest, { norms, visit, view, isNearlyEmpty }: Page): boolean {
  const isMissed = request.reaction?.drew && isNearlyEmpty && !listsRecords(view);
  return !isMissed && !norms.answering.has(endpointOf(request, visit.finalUrl));
}

/** Words or emptiness alone, on a page that has something of its own to say. */
function isLikeOthers(page: Page, { kind, block }: Damage): boolean {
  const { content, norms, visit, messages } = page;
  if (kind === 'blank') return hasOwnLayoutText(page);
  if (!block) return false;
  if (isFilteredOut(page, block)) return true;
  const title = content.blocks.find(({ role }) => role === 'heading') ?? content.blocks[0];
  const leads = block === title && !namesAddress(block.text, visit.finalUrl);
  const isOwnText = (one: Block): boolean => !isLabel(one) && !messages.some((message) => message.block === one);
  // A callout has the look of an error too, but its article goes on beneath it.
  const isCallout = block.alarm === 'styled' && content.blocks.slice(content.blocks.indexOf(block)).some(isOwnText);
  const signs = [
    !leads && !block.overlay && (!block.alarm || isCallout),
    content.blocks.some(isOwnText),
    content.blocks.length >= MIN_OUTLINE_BLOCKS && norms.outlines.has(outlineOf(visit)),
    isLabelled(block.text),
  ];
  return signs.filter(Boolean).length >= 2;
}

/** A filter has narrowed a full page, such as a log, to a record that is marked as failed or was asked to be one. */
function isFilteredOut({ visit: { finalUrl }, norms, messages, content }: Page, block: Block): boolean {
  const hasControls = content.fields > 0 || content.blocks.some(({ role }) => role === 'button');
  if (!hasControls || screenOf(finalUrl) === finalUrl || !norms.filled.has(screenOf(finalUrl))) return false;
  const asksForErrors = parametersOf(new URL(finalUrl)).some(([, value]) => saysErrorWord(value));
  return asksForErrors || !messages.some((message) => message.block === block && isWorded(message));
}

/** Such as a tree in the sidebar, beside a content area that waits for a choice. */
function hasOwnLayoutText({ view, norms: { repeated } }: Page): boolean {
  const own = view.blocks.filter(
    (block) => block.area === LAYOUT && !block.role && repeated?.has(`text: ${block.text}`) === false,
  );
  return lengthOf(own) > OWN_TEXT_CHARS;
}
