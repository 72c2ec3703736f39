import { opensNewRecord } from '../../../model/unsafe/urls.js';
import { noteTruncation, type Outcome } from '../../../model/visit.js';
import { TIMED_OUT, within } from '../../deadline.js';
import type { VisitRequest } from '../../visitor.js';
import { joinLinks } from '../reading/link-lists.js';
import { validLinks } from '../reading/validate.js';
import type { Afterwards, Read } from '../reading/workplace.js';
import { clickThrough } from './clicking.js';
import { Exploration } from './exploration.js';
import { isRisky } from './risky-controls.js';

/** The time for a page's clicks, as a multiple of its deadline. */
const TIMEOUTS_FOR_CLICKING = 2;
const LISTING_MS = 3000;
/** More than are ever pressed on one page, so that it shows when some were left. */
const MAX_LISTED = 300;

/** A visit under --click. A page that clicks have changed is loaded again in another tab, where nothing that they stored can be sent. */
export async function clickingVisit(request: VisitRequest, read: Read, timeoutMs: number): Promise<Outcome> {
  const { url, layout, presses, mode, pointer, trace } = request;
  if (mode === 'probe' || pointer?.to === 'link' || trace) return read(request);
  if (presses?.length === 0) return read(request, listControls);
  let exploration: Exploration | undefined;
  const explore: Afterwards = (place, { visit }) => {
    exploration ??= new Exploration(visit.finalUrl, performance.now() + timeoutMs * TIMEOUTS_FOR_CLICKING, presses);
    return clickThrough(place, exploration);
  };
  const outcome = await read(request, explore);
  const { doc } = outcome.visit;
  if (!exploration || !doc) return outcome;
  while (exploration.wantsFreshPage) {
    const again = await read({ url, layout }, explore);
    if (!again.visit.doc) break;
  }
  if (!exploration.isComplete) noteTruncation(doc, 'links');
  doc.pressed = Object.fromEntries(exploration.yields);
  return { ...outcome, links: joinLinks(outcome.links, validLinks(exploration.links)) };
}

const listControls: Afterwards = async ({ tab }, { visit }) => {
  // Trying its controls would load it again and again.
  if (tab.profile.settings.access.session.isSignedIn && opensNewRecord(new URL(visit.url))) return;
  const answer = await within(LISTING_MS, tab.call('survey', undefined)).catch(() => undefined);
  if (answer === TIMED_OUT) tab.isReusable = false;
  const controls = answer === TIMED_OUT ? undefined : answer?.result?.controls;
  if (!visit.doc || !Array.isArray(controls)) return;
  visit.doc.controls = controls
    .filter((one) => typeof one?.key === 'string' && typeof one.label === 'string' && !isRisky(one, visit.finalUrl))
    .slice(0, MAX_LISTED)
    .map(({ key, shape, inLayout }) => ({ key, shape: Number(shape) || 0, inLayout: inLayout === true || undefined }));
};
