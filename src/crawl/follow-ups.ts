import type { FollowUp, ReferrerLoad, SecondLoad, ThumbnailLoad } from '../model/follow-up.js';
import type { Visits } from '../model/saved-crawl.js';
import type { Visit } from '../model/visit.js';
import type { Entry, Store } from '../store/store.js';
import type { Checkpoints } from './checkpoints.js';
import type { Limit } from './concurrency.js';
import type { Examined, Examiner } from './examiner.js';
import type { Frontier } from './frontier/frontier.js';
import type { Moves } from './moves/moves.js';
import { Pool } from './pool.js';
import { clickLinks, replaySteps, type StepParts } from './steps.js';

interface FollowUpParts {
  followUps(): FollowUp[];
  limit: Limit;
  stop: AbortController;
  checkpoints: Checkpoints;
  store: Store;
  frontier: Frontier;
  examiner: Examiner;
  moves?: Moves;
  /** Saves a PNG and returns its path. Its name is made from the URLs. */
  shoot(base64: string | undefined, ...urls: string[]): string | undefined;
}

/** Round after round, until no first load is in doubt and the audit asks for nothing new. */
export async function followUpAll(parts: FollowUpParts, onProgress: () => void): Promise<void> {
  const { frontier, examiner, moves, checkpoints } = parts;
  const asked = new Set<string>();
  const isNew = (request: FollowUp) => asked.size < asked.add(identityOf(request)).size;
  const nextRound = (): (() => Promise<void>)[] => {
    const doubted = new Set([...(moves?.takeDoubted() ?? []), ...examiner.background.takeDoubted()]);
    const pages = frontier.entries.filter(({ url }) => doubted.has(url));
    if (pages.length > 0) return pages.map((page) => () => reload(page, parts));
    return parts
      .followUps()
      .filter(isNew)
      .map((request) => () => followUp(request, parts));
  };
  for (let round = nextRound(); round.length > 0; round = nextRound()) {
    const jobs = round.map((observe) => async () => {
      await checkpoints.due;
      await observe();
      checkpoints.request();
      onProgress();
    });
    await new Pool(parts.limit, () => jobs.shift(), parts.stop).drain();
  }
}

/** Makes the observation that the audit asked for, and stores it. */
async function followUp(request: FollowUp, parts: FollowUpParts): Promise<void> {
  if (request.kind === 'second-load') return loadAgain(request, parts);
  if (request.kind === 'referrer') return loadReferrer(request, parts);
  if (request.kind === 'thumbnail') return loadThumbnail(request, parts);
  if (request.kind === 'links') return clickLinks(request, stepPartsOf(parts));
  if (request.kind === 'replay') return replaySteps(request, stepPartsOf(parts));
  const { kind, ...probe } = request;
  parts.store.addProbe({ ...probe, visit: await parts.examiner.probe(probe) });
}

function stepPartsOf({ store, frontier, examiner, shoot }: FollowUpParts): StepParts {
  return {
    examiner,
    shoot,
    subjectOf: (id) => frontier.entry(id),
    visitsOf: (id) => store.visitsOf(id),
    putVisits: (visits) => store.putVisits(visits),
  };
}

/** Equal for requests that ask for the same observation. */
export function identityOf(request: FollowUp): string {
  if (request.kind === 'probe') return `${request.purpose} ${request.url}`;
  if (request.kind === 'links') return `${request.kind} ${request.linkIds}`;
  if (request.kind === 'replay') return `${request.kind} ${request.targetId} ${request.index}`;
  return `${request.kind} ${request.targetId} ${request.kind === 'referrer' ? request.referrerId : ''}`;
}

/** Replaces a first look that took a short cut which has proved unsafe. Its links have been followed, and stay. */
async function reload(page: Entry, { store, examiner, shoot }: FollowUpParts): Promise<void> {
  const visits = store.visitsOf(page.id);
  if (!visits || visits.second) return;
  const { first, second, screenshot } = await examiner.examine(page);
  store.putVisits({ ...visits, first, second, screenshot: shoot(screenshot, page.url) });
}

/** An error needs two loads, so a page that was only moved to gets its first now. */
async function loadAfterMove(request: SecondLoad, moved: Visit, parts: FollowUpParts): Promise<void> {
  const { store, frontier, examiner, moves, shoot } = parts;
  const page = frontier.entry(request.targetId);
  const { visit: first } = await examiner.firstLook(page);
  const { visit: second, screenshot } = await examiner.loadAgain(page, first, request);
  let examined: Examined = { first, second, screenshot, links: [], isSuspect: false };
  if (moves && request.pointer && moved.doc?.fingerprint.hash !== second.doc?.fingerprint.hash) {
    const referrer = page.parentId === undefined ? undefined : frontier.entry(page.parentId).url;
    examined = await moves.withInApp({ ...page, referrer }, examined, moved, request);
  }
  store.putVisits({
    ...store.visitsOf(page.id),
    targetId: page.id,
    first: examined.first,
    second,
    screenshot: shoot(examined.screenshot, page.url),
  });
}

async function loadAgain(request: SecondLoad, parts: FollowUpParts): Promise<void> {
  const { store, frontier, examiner, shoot } = parts;
  const entry = frontier.entry(request.targetId);
  const visits = store.visitsOf(entry.id) as Visits;
  if (visits.first.move) return loadAfterMove(request, visits.first, parts);
  if (request.isSettledBy?.(await examiner.experimentQuickly(entry, request))) return;
  const { visit, screenshot } = await examiner.loadAgain(entry, visits.first, request);
  store.putVisits({ ...visits, second: visit, screenshot: shoot(screenshot, entry.url) ?? visits.screenshot });
}

async function loadThumbnail({ targetId, pointer }: ThumbnailLoad, parts: FollowUpParts): Promise<void> {
  const { store, frontier, examiner, shoot } = parts;
  const page = frontier.entry(targetId);
  const { screenshot } = await examiner.load(page, { screenshot: true, pointer, isThumbnail: !pointer });
  store.putVisits({ ...(store.visitsOf(targetId) as Visits), screenshot: shoot(screenshot, page.url) });
}

async function loadReferrer({ targetId, referrerId }: ReferrerLoad, parts: FollowUpParts): Promise<void> {
  const { store, frontier, examiner, shoot } = parts;
  const [target, referrer] = [frontier.entry(targetId), frontier.entry(referrerId)];
  const url = store.linksOf(referrerId).find(({ to }) => to === targetId)?.url ?? target.url;
  const { visit, links, screenshot } = await examiner.loadReferrer(referrer, url);
  const loaded = links.find((link) => link.url === url && link.loaded !== undefined)?.loaded;
  const failure =
    visit.render?.failedAssets.find((asset) => asset.url === url || asset.url === target.url)?.reason ??
    (typeof loaded === 'string' ? loaded : undefined);
  const isGone = (visit.render && !links.some((link) => link.url === url)) || undefined;
  store.addReferrerShot({
    targetId,
    referrerId,
    failure,
    isGone,
    isRouted: visit.render?.routesAllLinks,
    screenshot: shoot(screenshot, referrer.url, target.url),
  });
}
