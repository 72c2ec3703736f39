import { listsRecords } from '../../../model/content/content.js';
import { addTo, type ControlTally } from '../../../model/control-counts.js';
import { hasBrokenDown } from '../../../model/data-request.js';
import { noteTruncation } from '../../../model/doc.js';
import { type Attempt, lastStepOf, type Step } from '../../../model/step.js';
import { opensNewRecord } from '../../../model/unsafe/urls.js';
import type { Outcome, Visit } from '../../../model/visit.js';
import { TIMED_OUT, within } from '../../deadline.js';
import type { RequestPolicy, VisitRequest } from '../../visitor.js';
import { joinLinks } from '../reading/link-lists.js';
import { takeScreenshot } from '../reading/screenshot.js';
import { validControls, validLinks } from '../reading/validate.js';
import type { Afterwards, Read } from '../reading/workplace.js';
import { Exploration } from './exploration.js';
import { Hands, type Taken } from './hands.js';
import { isDestructive } from './purposes.js';
import { followLinks, replay } from './replay.js';

interface Means {
  read: Read;
  policy: RequestPolicy;
}

const LISTING_MS = 3000;
/** More than are ever pressed on one page, so that it shows when some were left. */
const MAX_LISTED = 300;
/** Each form that is sent costs a load. */
const MAX_QUERIES = 4;
const MAX_LOADS_FOR_LINKS = 4;

/** A visit under --click. A page that clicks have changed is loaded again in another tab, where nothing that they stored can be sent. */
export async function clickingVisit(request: VisitRequest, read: Read, policy: RequestPolicy): Promise<Outcome> {
  const { presses, follows, mode, pointer, trace } = request;
  const means = { read, policy };
  if (request.replay) return replayingVisit(request, request.replay, means);
  if (follows) return followingVisit(request, follows, means);
  if (mode === 'probe' || pointer?.to === 'link' || trace) return read(request);
  return presses?.length === 0 ? read(request, listControls) : exploringVisit(request, means);
}

const listControls: Afterwards = async ({ tab }, { visit }) => {
  const answer = await within(LISTING_MS, tab.call('survey', undefined)).catch(() => undefined);
  if (answer === TIMED_OUT) tab.isReusable = false;
  if (!visit.doc || !answer || answer === TIMED_OUT) return;
  const controls = validControls(answer.result?.controls);
  const isDraft = tab.profile.settings.access.session.isSignedIn && mayBeDraft(visit);
  const harmless = isDraft ? [] : controls.filter((one) => !isDestructive(one, visit.finalUrl));
  const unlisted: ControlTally = {};
  addTo(unlisted, isDraft ? 'draft' : 'destructive', controls.length - harmless.length);
  addTo(unlisted, 'presses', harmless.length - MAX_LISTED);
  Object.assign(visit.doc, {
    controls: harmless
      .slice(0, MAX_LISTED)
      .map(({ key, shape, inLayout, isInformal }) => ({ key, shape, inLayout, isInformal })),
    unlisted,
    hasRouter: (!isDraft && answer.result?.hasRouter === true) || undefined,
  });
};

/** Trying its controls would make a record with each load. "/new" may also list what is new. */
function mayBeDraft({ url, render, writes, redirects }: Visit): boolean {
  const isList = render && listsRecords(render.view) && render.view.fields === 0 && !writes && redirects.length === 0;
  return opensNewRecord(new URL(url)) && !isList;
}

async function exploringVisit(request: VisitRequest, means: Means): Promise<Outcome> {
  const { url, layout } = request;
  let started: Exploration | undefined;
  const explore: Afterwards = (place, { visit }) => {
    started ??= new Exploration(visit.finalUrl, request);
    return Hands.lend(place, 'fast', started.work.bind(started));
  };
  const outcome = await means.read(request, explore);
  const [{ doc }, exploration] = [outcome.visit, started];
  if (!exploration || !doc) return outcome;
  for (let loads = 0; exploration.wantsFreshPage && exploration.loads > loads; ) {
    ({ loads } = exploration);
    await means.read({ url, layout, isFirstLoad: true }, explore);
  }
  const { trials, tally, finds, queries } = exploration;
  for (const [trial, address] of [...queries].slice(0, MAX_QUERIES)) {
    const answer = await loadAnswer(trial, { url: address, isFirstLoad: true }, means);
    if (answer) finds.keepResults(lastStepOf(trial), answer.links);
  }
  if (!exploration.isComplete) noteTruncation(doc, 'links');
  doc.pressed = Object.fromEntries(exploration.yields);
  outcome.visit.tried = { trials, tally };
  return { ...outcome, links: joinLinks(outcome.links, validLinks(finds.links)) };
}

async function followingVisit(request: VisitRequest, urls: string[], { read }: Means): Promise<Outcome> {
  const [left, trials] = [[...urls], [] as Attempt<Visit>[]];
  const follow: Afterwards = (place) => Hands.lend(place, 'fast', (hands) => followLinks(left, trials, hands));
  const outcome = await read(request, follow);
  for (let loads = 1; left.length > 0 && loads < MAX_LOADS_FOR_LINKS; loads++) await read(request, follow);
  return { visit: { ...outcome.visit, tried: { trials, tally: {} } }, links: [] };
}

async function replayingVisit(request: VisitRequest, steps: Step[], means: Means): Promise<Outcome> {
  const { screenshot, pointer, ...load } = request;
  const seen: { taken?: Taken; png?: string } = {};
  const { visit } = await means.read(load, (place) =>
    Hands.lend(place, 'thorough', async (hands) => {
      seen.taken = await replay(steps, hands);
      if (screenshot && seen.taken?.sight)
        seen.png = (await takeScreenshot(place.tab, { pointer }, place.secrets))?.png;
    }),
  );
  const { attempt, query } = seen.taken ?? {};
  const answer =
    attempt && query
      ? await loadAnswer(attempt, { url: query, mode: 'thorough', screenshot, pointer }, means)
      : undefined;
  const tried = { trials: attempt ? [attempt] : [], tally: {} };
  return { visit: { ...visit, tried }, links: [], screenshot: answer?.screenshot ?? seen.png };
}

/** Requests what a form has asked for, as any link would be, and makes that the outcome of its step. */
async function loadAnswer(
  attempt: Attempt<Visit>,
  request: VisitRequest,
  { read, policy }: Means,
): Promise<Outcome | undefined> {
  const { requests = [], exceptions = [] } = attempt.visit?.render ?? {};
  // What broke before the form was sent must not be lost with the page.
  if (exceptions.length > 0 || requests.some(hasBrokenDown)) return undefined;
  if (await policy.refuse(new URL(request.url))) return undefined;
  const startedAt = Date.now();
  const answer = await read(request);
  const { doc } = answer.visit;
  Object.assign(attempt, {
    visit: { ...answer.visit, doc: doc && { ...doc, ids: [] } },
    isLoad: true,
    startedAt,
    // The visit's own duration leaves out the wait for a tab and for the host's pace.
    durationMs: Date.now() - startedAt,
  });
  return answer;
}
