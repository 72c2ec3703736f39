import { listsRecords } from '../../model/content.js';
import { endpointOf } from '../../model/endpoint.js';
import { type DataRequest, hasBrokenDown } from '../../model/visit.js';
import { purposeOf } from './endpoints.js';
import { asksForData, choked, isRoutine, isWhatPageIsAbout, unsharedRequests } from './failures.js';
import type { Page } from './page.js';
import { isList, leftEmpty, NEXT_TO_NOTHING, SPARSE_PROSE_CHARS, type Symptom } from './symptoms.js';

// A list that starts out empty draws nothing when its request fails, and so no experiment shows the harm.

/** The page got no data of its own at all, and has an empty list to show for it. */
export function starvedList(request: DataRequest, page: Page): Symptom | undefined {
  const { view, norms, content, visit } = page;
  if (request.transport || request.unread || !page.isOwn(request.url) || purposeOf(request) !== 'data')
    return undefined;
  // What stays open on every page is a long poll.
  const hangs =
    request.outcome === 'pending' && request.reaction && norms.draws.has(endpointOf(request, visit.finalUrl));
  if (!hangs && (!hasBrokenDown(request) || isRoutine(request, page))) return undefined;
  const list = view.holes.find(isList);
  const isBare = content.proseChars <= SPARSE_PROSE_CHARS && !listsRecords(view);
  return list && isBare && !gotOwnData(page) ? leftEmpty(list) : undefined;
}

/** The same where the list says "No results". With no gap to see, the page must have waited for its own request. */
export function starvedPage(request: DataRequest, page: Page): Symptom | undefined {
  const { view, content } = page;
  if (!hasBrokenDown(request) || request.transport || !isSparse(page) || listsRecords(view)) return undefined;
  if (content.fields > 1 || content.chars === 0) return undefined;
  const wasAwaited = request.reaction?.endedLoading === true || isWhatPageIsAbout(request, page);
  return (wasAwaited && !gotOwnData(page)) || choked(request, page) ? NEXT_TO_NOTHING : undefined;
}

export function isSparse({ content }: Page): boolean {
  return content.proseChars <= SPARSE_PROSE_CHARS && content.media <= 1;
}

function gotOwnData(page: Page): boolean {
  return unsharedRequests(page).some((one) => one.outcome === 'ok' && asksForData(one, page));
}
