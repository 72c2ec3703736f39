import { hasRecord } from '../../model/content.js';
import { endpointOf } from '../../model/endpoint.js';
import { type DataRequest, hasBrokenDown } from '../../model/visit.js';
import { type Aftermath, aftermathOf, isSubstantial } from './aftermath.js';
import { isDenied, isSent, purposeOf, saysThereIsNone } from './endpoints.js';
import {
  asksForData,
  choked,
  isOutOfReach,
  isRepeat,
  isRoutine,
  isShared,
  isWhatPageIsAbout,
  unsharedRequests,
} from './failures.js';
import { gapOf } from './gap.js';
import { isWorded } from './messages.js';
import { hasLittleElse, type Page } from './page.js';
import { saysSignIn, saysStaleCopy } from './phrases.js';
import { starvation, unfilledList, wasAwaited } from './starvation.js';
import { conspicuousGap, isThin, KEPT_LOADING, type Symptom, shows, showsLoader, wreckOf } from './symptoms.js';

/** What one failed request did to its page. `expected`: the app reckons with it, so it is not worth a word. */
export type Harm = { kind: 'expected' | 'none' } | { kind: 'damage'; symptom: Symptom };

const EXPECTED: Harm = { kind: 'expected' };
const NONE: Harm = { kind: 'none' };
/** More than "No orders yet" under a title takes. */
const EXPLANATION_CHARS = 120;

/** `isPrimeSuspect`: no other failure on the page is likelier to have wrecked it. */
export function harmOf(request: DataRequest, page: Page, isPrimeSuspect: boolean): Harm {
  if (isOutOfReach(request.url, request.detail, page)) return EXPECTED;
  if (purposeOf(request) === 'telemetry' && !request.reaction?.drew) return EXPECTED;
  if (request.outcome === 'pending') return harmOfSilence(request, page);
  const aftermath = aftermathOf(request, page);
  const isSessionCheck = purposeOf(request) === 'session';
  const isAnonymous = (isSessionCheck || isDenied(request)) && !page.norms.signedIn;
  // An app draws all of a page after its session check, so what the page says is no answer to that check.
  if (isAnonymous && (asksToSignIn(request, page) || (isSessionCheck && !hasLittleElse(page)))) return EXPECTED;

  const { message } = aftermath;
  const isBlamed = isPrimeSuspect || (request.reaction !== undefined && !isRoutine(request, page));
  if (message && isBlamed && !page.view.screen) {
    return degradesGracefully(request, aftermath, page) ? NONE : damage(shows(message.block.text));
  }
  const wreck = wreckOf(page);
  if (wreck) return isPrimeSuspect ? damage(wreck) : harmless(request, page);
  if (isAnonymous && (isSessionCheck || explainsAtLength(request, aftermath))) return EXPECTED;
  // A poll that fails leaves its last answer on the screen.
  if (page.render.requests.some((other) => other.outcome === 'ok' && isRepeat(request, other))) return EXPECTED;
  const symptom = quietSymptomOf(request, aftermath, page);
  if (symptom) return damage(symptom);
  return isAnonymous ? EXPECTED : harmless(request, page);
}

/** The page stands, and says nothing of a failure. */
function quietSymptomOf(request: DataRequest, aftermath: Aftermath, page: Page): Symptom | undefined {
  if (request.unread) return undefined;
  const isOutage = hasBrokenDown(request) && !request.transport;
  // However many pages make the request, one that still shows its spinners has not done without it.
  if (isOutage && isOwnData(request, page) && showsLoader(page)) return conspicuousGap(page);
  const isUsual = isRoutine(request, page);
  if ((isUsual && !isWhatPageIsAbout(request, page)) || meansNone(request, aftermath, page)) return undefined;
  if (request.transport && hasOtherSource(page)) return undefined;
  const isUnnoticed = !aftermath.drew && !aftermath.drewInstead;
  if (isUsual || (isShared(request, page) && !mayMatterHere(request, page)))
    return isOutage && isUnnoticed ? unfilledList(request, page) : undefined;
  if (isOwnData(request, page)) return conspicuousGap(page) ?? gapOf(request, aftermath, page);
  const mayBeData = isUnnoticed && page.isOwn(request.url) && wasAwaited(request, page);
  return conspicuousGap(page) ?? (mayBeData ? starvation(request, page) : undefined);
}

/** Some applications get all of their data by one request, the same on every page. */
function mayMatterHere({ reaction }: DataRequest, page: Page): boolean {
  if (reaction?.drew) return hasLittleElse(page);
  return !hasRecord(page.view) && (isThin(page) || reaction?.endedLoading === true);
}

/** A request that never answered may be a long poll. It matters if the page was waiting, as its giving up shows. */
function harmOfSilence(request: DataRequest, page: Page): Harm {
  const { reaction } = request;
  // A blank or loading page has rules of its own, which name the request.
  if (page.render.ended !== 'deadline' || wreckOf(page)) return EXPECTED;
  if (reaction?.endedLoading && (page.isOwn(request.url) || isThin(page))) return damage(KEPT_LOADING);
  // What stays open on every page is a long poll.
  const hangs = reaction && page.norms.draws.has(endpointOf(request, page.visit.finalUrl));
  const list = hangs ? unfilledList(request, page) : undefined;
  if (!list && !isOwnData(request, page)) return EXPECTED;
  const gap =
    conspicuousGap(page) ?? list ?? (isThin(page) ? gapOf(request, {}, page) : reaction && starvation(request, page));
  return gap ? damage(gap) : EXPECTED;
}

/** A 401 only says that credentials are lacking, whereas a 403 turns the visitor away. */
function explainsAtLength({ status }: DataRequest, { drew }: Aftermath): boolean {
  return status === 401 && drew !== undefined && drew.chars >= EXPLANATION_CHARS;
}

/** The page asks for its data by plain requests, and so has a socket only for updates. */
function hasOtherSource(page: Page): boolean {
  return unsharedRequests(page).some((one) => !one.transport && purposeOf(one) === 'data');
}

function damage(symptom: Symptom): Harm {
  return { kind: 'damage', symptom };
}

/** A "no" that comes on every page, or that the page answers by asking for something else, is part of how the app works. */
function harmless(request: DataRequest, page: Page): Harm {
  return !hasBrokenDown(request) && (isRoutine(request, page) || isSubstantial(request.reaction?.drewInstead))
    ? EXPECTED
    : NONE;
}

/** On a page with little else, what another domain holds is the page's data too. */
function isOwnData(request: DataRequest, page: Page): boolean {
  if (!page.isOwn(request.url) && !hasLittleElse(page)) return false;
  if (isSent(request) && !request.reaction?.drew && !choked(request, page)) return false;
  // It was named like telemetry, but the page has shown that it draws from it.
  if (purposeOf(request) === 'telemetry') return page.isOwn(request.url);
  return asksForData(request, page);
}

/** After a 403, a hint to sign in beneath a refusal is still a refusal. */
function asksToSignIn({ drewLater, reaction, status }: DataRequest, { visit, content, view }: Page): boolean {
  if (visit.doc?.hasPasswordField) return true;
  const title = reaction?.blocks.findIndex(({ role }) => role === 'heading') ?? -1;
  if (status === 403 && reaction && title >= 0 && !isSubstantial(reaction.drewInstead)) {
    return reaction.blocks.slice(title, title + 2).some(({ text }) => saysSignIn(text));
  }
  if (saysSignIn(drewLater?.text ?? '')) return true;
  return !view.screen && content.blocks.some(({ text, role }) => role !== 'link' && saysSignIn(text));
}

/** The page says what it lacks, and shows a saved copy, or all else that it has. */
function degradesGracefully(request: DataRequest, { message }: Aftermath, page: Page): boolean {
  if (!message || page.content.loader || isThin(page)) return false;
  if (!page.isOwn(request.url)) return !hasLittleElse(page);
  if (saysStaleCopy(message.block.text) && isSubstantial(request.drewLater)) return true;
  return purposeOf(request) !== 'data' && !isWorded(message);
}

/** Many APIs answer 404 for an empty cart or a product without reviews, and the page then says so in its own words. */
function meansNone(request: DataRequest, { drew }: Aftermath, page: Page): boolean {
  if (!saysThereIsNone(request) || !drew || page.view.placeholders.length > 0) return false;
  return !(isThin(page) && endpointOf(request, page.visit.finalUrl).endsWith(':id'));
}
