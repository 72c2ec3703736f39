import { controlsFor, recheckFindings, type Saved } from '../../audit/findings/recheck.js';
import { followUps } from '../../audit/index.js';
import type { Limit } from '../../crawl/concurrency.js';
import type { Examiner } from '../../crawl/examiner.js';
import { identityOf } from '../../crawl/follow-ups.js';
import { Pool } from '../../crawl/pool.js';
import { replaySteps } from '../../crawl/steps.js';
import type { FollowUp } from '../../model/follow-up.js';
import type { Rechecked } from '../../model/recheck.js';
import type { Visits } from '../../model/saved-crawl.js';
import type { Options } from '../../options/schema.js';
import type { RevisedCrawl } from './revised-crawl.js';

export interface ReloadParts {
  crawl: RevisedCrawl;
  options: Options;
  examiner: Examiner;
  limit: Limit;
  stop: AbortController;
}

/** Loads what the wanted findings are about, in rounds, until each of them is settled. */
export async function reload(findings: Saved, parts: ReloadParts): Promise<Rechecked[]> {
  const { crawl, options, examiner } = parts;
  const asked = new Set<string>();
  const isWanted = (request: FollowUp): boolean =>
    (request.kind === 'probe' ||
      (['second-load', 'replay'].includes(request.kind) && crawl.fresh.has(request.targetId))) &&
    asked.size < asked.add(identityOf(request)).size;
  const nextFollowUps = (): FollowUp[] => followUps(crawl, options).filter(isWanted);
  let hasControls = false;
  for (;;) {
    const results = recheckFindings(crawl, options, findings, crawl.fresh);
    const ids = new Set(results.flatMap((result) => (result.state === 'open' ? result.targetIds : [])));
    if (ids.size === 0 && !hasControls && results.some(({ state }) => state === 'fixed')) {
      hasControls = true;
      for (const id of controlsFor(crawl, options, findings.baseline, crawl.fresh)) ids.add(id);
    }
    if (ids.size === 0) return results as Rechecked[];
    await each([...ids], parts, async (targetId) => {
      const { first, second, links } = await examiner.examine(crawl.target(targetId));
      crawl.revise({ targetId, first, second, ...stepsToRepeat(crawl.visitsOf(targetId)) }, links);
    });
    // Some faults show only beside the rest of the site, and would pass for fixed without their second load.
    for (let round = nextFollowUps(); round.length > 0; round = nextFollowUps()) {
      await each(round, parts, (request) => followUp(request, parts));
    }
  }
}

/** The trials that were replayed before, without that replay, so that the audit asks for it again. */
function stepsToRepeat({ tried, arrival }: Partial<Visits> = {}): Partial<Visits> {
  const trials = tried?.trials.flatMap(({ replay, ...trial }) => (replay?.attempt ? trial : [])) ?? [];
  return { tried: tried && { ...tried, trials }, arrival: arrival?.replay && { ...arrival, replay: undefined } };
}

async function followUp(request: FollowUp, { crawl, examiner }: ReloadParts): Promise<void> {
  if (request.kind === 'probe') crawl.addProbe({ ...request, visit: await examiner.probe(request) });
  if (request.kind === 'replay') {
    const [subjectOf, visitsOf] = [crawl.target.bind(crawl), crawl.visitsOf.bind(crawl)];
    await replaySteps(request, { examiner, subjectOf, visitsOf, putVisits: (visits) => crawl.revise(visits) });
  }
  if (request.kind !== 'second-load') return;
  const visits = crawl.visitsOf(request.targetId) as Visits;
  const { visit } = await examiner.loadAgain(crawl.target(request.targetId), visits.first, request);
  crawl.revise({ ...visits, second: visit });
}

function each<Item>(items: Item[], { limit, stop }: ReloadParts, work: (item: Item) => Promise<void>): Promise<void> {
  const jobs = items.map((item) => () => work(item)).values();
  return new Pool(limit, () => jobs.next().value, stop).drain();
}
