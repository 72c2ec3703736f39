import { contentOf } from '../../model/content/content.js';
import { placeholderIn } from '../../model/content/placeholders.js';
import type { DataRequest } from '../../model/data-request.js';
import { type DrillResult, ERROR_TEXT } from '../../model/drill.js';
import type { Render } from '../../model/render.js';
import { type Block, LAYOUT, type View } from '../../model/view.js';
import type { Visit } from '../../model/visit.js';
import { messagesIn } from '../page/measure/messages.js';
import { quote } from '../page/wording.js';
import { type Change, changeBetween, newBlocks } from './change.js';

/** The loads of one page that a trial's outcome rests on. */
export interface Loads {
  /** The first was loaded in the same way as the failed one. */
  healthy: [Render, ...Render[]];
  failed: Visit;
  /** The failed load's requests to the endpoint. */
  requests: DataRequest[];
  /** The page as it was when healthy, after the failed load. Null if that could not be had. */
  later?: Render | null;
  /** The page with an empty answer from the endpoint. Null if that could not be had. */
  empty?: Render | null;
  /** What most of the site's pages repeat. */
  layout: ReadonlySet<string>;
  /** The texts with which the site has explained this endpoint's failure on other pages. */
  explanations: ReadonlySet<string>;
}

export interface Verdict extends Pick<DrillResult, 'outcome' | 'detail'> {
  explanation?: string;
}

/** The page's code threw on what it got. A request that fails, or an answer that is no JSON, is no such bug. */
const THREW_ON_RESPONSE = /\b(Type|Reference|Range)Error\b(?!.*(failed to fetch|network|load failed))/i;
/** What frameworks log when a component throws. */
const BOUNDARY_LOG = /error ?boundary|error occurred in (the|one of your) .*component|caught .*error during render/i;

/** The outcome, or the further load that it takes to tell. */
export function outcomeOf(loads: Loads): Verdict | { needs: 'later' | 'empty' } {
  const { failed, later } = loads;
  if (!failed.render) return unreadOutcome(failed);
  const { view } = failed.render;
  const healthy = [...loads.healthy, ...(later ? [later] : [])].map((render) => render.view) as [View, ...View[]];
  const change = changeBetween(healthy, view);
  const isBlank = isEmpty(view, loads.layout) && !isEmpty(healthy[0], loads.layout);
  const crash = crashIn(failed.render, loads, change);
  if (crash !== undefined) return { outcome: 'blank', detail: `It crashes, and shows only ${sentence(crash)}` };

  // A message that has faded by now does not excuse a page that stays blank or loading.
  const passing = isBlank || change.loader ? [] : newBlocks(passingMessages(loads.requests), healthy);
  const isInPlaceOfLoss = ({ area }: Block): boolean => change.isLost && area !== LAYOUT;
  const said = [...change.added, ...passing].filter(
    (block) => mayExplain(block) && (isInPlaceOfLoss(block) || standsOut(block)),
  );
  const plain = said.find((block) => saysFailure(block) || loads.explanations.has(block.text));
  if (plain) return explained(plain.text, change);
  if (said.some(standsOut) && loads.empty === undefined) return { needs: 'empty' };
  const alarm = unlikeEmpty(said, loads).find(standsOut);
  if (alarm) return explained(alarm.text, change);
  const isDoubtful = !change.isMuchLost && !isBlank && (change.isLost || change.loader);
  if (isDoubtful && later === undefined) return { needs: 'later' };
  if (change.loader) return stuck(change.loader.sign === 'text' ? change.loader.label : '');
  if (said.length > 0 && loads.empty === undefined) return { needs: 'empty' };

  const [message] = unlikeEmpty(said, loads);
  if (message && loads.requests.every(drewNothing)) return stuck(message.text);
  if (message && !asksToSignIn(loads)) return explained(message.text, change);
  if (isBlank) return { outcome: 'blank', detail: 'The content area is empty.' };
  if (!change.isLost) return { outcome: 'unaffected', detail: 'Nothing is missing.' };
  return { outcome: 'silent', detail: asksToSignIn(loads) ? 'It asks to sign in.' : describeUnexplained(change, said) };
}

function unreadOutcome({ failure, finalUrl, status }: Visit): Verdict {
  if (failure?.kind === 'crashed') return { outcome: 'blank', detail: 'The tab crashes.' };
  if (failure?.kind === 'redirect-loop') return { outcome: 'stuck', detail: 'It reloads or redirects without end.' };
  if (failure) return { outcome: 'stuck', detail: `It cannot be read: ${failure.message}.` };
  const isErrorPage = status !== null && status >= 400;
  return { outcome: isErrorPage ? 'explained' : 'silent', detail: `It sends the visitor to ${finalUrl}.` };
}

/** What an error boundary shows: a framework's own screen, or any text in place of all content after a component threw. */
function crashIn(failed: Render, { healthy, layout }: Loads, { added }: Change): string | undefined {
  if (failed.view.screen && !healthy[0].view.screen) return failed.view.screen.text;
  const errorsOf = ({ consoleErrors, exceptions }: Render): string[] => [
    ...consoleErrors,
    ...exceptions.map(({ message }) => message),
  ];
  const usual = new Set(healthy.flatMap(errorsOf));
  if (!errorsOf(failed).some((text) => !usual.has(text) && (THREW_ON_RESPONSE.test(text) || BOUNDARY_LOG.test(text))))
    return undefined;
  const { blocks } = contentOf(failed.view, layout);
  const isReplaced = blocks.every((block) => added.includes(block) || block.role === 'link');
  return isReplaced ? blocks.find(mayExplain)?.text : undefined;
}

function isEmpty(view: View, layout: ReadonlySet<string>): boolean {
  return contentOf(view, layout).isEmpty;
}

/** What stood out at the moment when the request failed, such as a toast. */
function passingMessages(requests: DataRequest[]): Block[] {
  const answered = requests.filter(({ outcome }) => outcome !== 'pending');
  return answered.flatMap(({ reaction }) => reaction?.blocks.filter(standsOut) ?? []);
}

/** Then what the page shows was there while it waited, and is a sign of loading in whatever language. */
function drewNothing({ outcome, reaction }: DataRequest): boolean {
  return outcome === 'pending' || (reaction !== undefined && !reaction.drew && reaction.blocks.length === 0);
}

function mayExplain({ text, role }: Block): boolean {
  return role !== 'loader' && role !== 'link' && /\p{L}{2}/u.test(text) && !placeholderIn(text, false);
}

function standsOut(block: Block): boolean {
  return block.alarm !== undefined || block.overlay !== undefined || saysFailure(block);
}

/** Known wording, or the words of the made-up answer, only save the load with an empty answer. */
function saysFailure(block: Block): boolean {
  return (
    block.text.includes(ERROR_TEXT) ||
    messagesIn([block]).some(({ kind }) => kind === 'failure' || kind === 'diagnostic')
  );
}

/** What the page also says of an empty answer is no explanation, unless that answer broke it too. */
function unlikeEmpty(said: Block[], { empty, healthy }: Loads): Block[] {
  if (!empty) return said;
  const errorsOf = ({ exceptions, consoleErrors }: Render): number => exceptions.length + consoleErrors.length;
  const isBroken = healthy.every((render) => errorsOf(empty) > errorsOf(render));
  const reactions = empty.requests.flatMap(({ reaction }) => reaction ?? []);
  return isBroken ? said : newBlocks(said, [empty.view, ...reactions]);
}

function asksToSignIn({ failed }: Loads): boolean {
  return failed.doc?.hasPasswordField === true && failed.finalUrl !== failed.url;
}

function describeUnexplained({ gone: [first, ...others] }: Change, said: Block[]): string {
  const shown = said.find(({ area }) => area !== LAYOUT);
  if (shown) return `It shows ${quote(shown.text)}, as it does when there is no data.`;
  if (!first) return 'Content is gone without a word.';
  return `${quote(first.text, 60)}${others.length > 0 ? ' and more are' : ' is'} gone without a word.`;
}

function explained(text: string, { isLost }: Pick<Change, 'isLost'>): Verdict {
  const lead = isLost ? 'It says' : 'Nothing is missing, but it says';
  return { outcome: 'explained', explanation: text, detail: `${lead} ${sentence(text)}` };
}

function sentence(text: string): string {
  return `${quote(text)}${/[.!?]$/.test(text) ? '' : '.'}`;
}

function stuck(text: string): Verdict {
  return { outcome: 'stuck', detail: `It keeps showing ${text ? quote(text) : 'a loading indicator'}.` };
}
