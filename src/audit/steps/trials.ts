import { sectionsIn, signatureKey } from '../../model/content/signature.js';
import { isAsset } from '../../model/link.js';
import { type Attempt, lastStepOf, nameOfSteps, type StepRecord, type Trial } from '../../model/step.js';
import type { Visit } from '../../model/visit.js';
import type { CrawledSite } from '../site/crawled-site.js';
import type { Entry } from '../site/entries.js';
import { stopsThatMatter } from './excuses.js';
import { type Breakage, judgeStep, type Setting } from './judge.js';

/** A trial and the verdict on it. */
export interface Judged {
  /** The page that it is stored with: the control's, or the one that the link leads to. */
  page: Entry;
  /** Its place among the page's trials. Absent for the click on a link to the page. */
  index?: number;
  template?: string;
  trial: Trial<Visit>;
  /** What the steps are known by in another crawl. */
  name: string;
  /** Nothing failed, not even what healthy sites have. */
  wentWell: boolean;
  /** What broke the first time, and what broke in the replay. */
  suspected?: Breakage;
  confirmed?: Breakage;
}

const OWN_LINK = 'its link';
const DOES_NOTHING: Breakage = {
  seen: 'stays as it was, though the same changed it in the baseline',
  evidence: { effect: 'none' },
  pointer: { to: 'control' },
};

/** In the order of the report's pages. */
export function judgedTrials(site: CrawledSite): Judged[] {
  return site.once(judgeAll);
}

/** For a later crawl that has this one as its baseline. */
export function stepRecordOf(site: CrawledSite, page: Entry): StepRecord | undefined {
  return site.once(recordsByPage).get(page);
}

function judgeAll(site: CrawledSite): Judged[] {
  if (site.record.options.click !== true) return [];
  const judged: Judged[] = [];
  for (const { targetId, tried, arrival } of site.crawl.visits()) {
    const page = site.entry(targetId);
    for (const [index, trial] of (tried?.trials ?? []).entries()) {
      // What is pressed on a broken page may only meet the same fault again.
      if (site.isHealthy(page) || lastStepOf(trial).inLayout)
        judged.push({ ...judge(site, page, trial, tried?.trials), index, template: tried?.template });
    }
    if (arrival?.steps.length && site.isHealthy(page)) judged.push(judge(site, page, arrival));
  }
  return judged.sort((a, b) => a.page.order - b.page.order);
}

function judge(site: CrawledSite, page: Entry, trial: Trial<Visit>, others: Trial<Visit>[] = []): Judged {
  const name = trial.from === undefined ? nameOfSteps(trial.steps) : OWN_LINK;
  const past = site.baseline?.pages?.[signatureKey(page.url)]?.steps;
  const wentWellBefore = past && (past.changed.includes(name) || past.others.includes(name));
  const changedBefore = past?.changed.includes(name) && isComparable(site, page, trial, others, past);
  const breakageIn = (attempt: Attempt<Visit>, load?: Visit): Breakage | undefined => {
    const setting = attempt.visit && settingOf(site, trial.from ?? page.url, attempt.visit, load);
    return setting && judgeStep(attempt, setting);
  };
  const counted = (attempt: Attempt<Visit>, breakage?: Breakage): Breakage | undefined => {
    if (breakage && (!breakage.isDoubtful || wentWellBefore)) return breakage;
    return changedBefore && attempt.effect === 'none' && !attempt.isLoad ? DOES_NOTHING : undefined;
  };
  const first = breakageIn(trial);
  const suspected = counted(trial, first);
  const { attempt, load } = trial.replay ?? {};
  const again = attempt && suspected && counted(attempt, breakageIn(attempt, load));
  // A control that first threw and then did nothing has not done the same twice.
  const confirmed = (again === DOES_NOTHING) === (suspected === DOES_NOTHING) ? again : undefined;
  const wentWell = !first && !suspected && (!trial.visit || stopsThatMatter(trial.stops ?? []).length === 0);
  return { page, trial, name, wentWell, suspected, confirmed };
}

/** Undefined if the step led to a page that is broken by its address too, and so has a finding of its own, or to an excluded one. */
function settingOf(site: CrawledSite, from: string, { url }: Visit, load?: Visit): Setting | undefined {
  const [start, end] = [site.find(from) as Entry, site.find(url)];
  if (end?.answer && end !== start && end.action === 'crawl' && !site.isHealthy(end)) return undefined;
  if (end?.reason === 'excluded') return undefined;
  const pages = [...new Set([start, end ?? start])];
  const visits = pages.map(({ id }) => site.crawl.visitsOf(id));
  return {
    norms: site.norms,
    loads: [...visits.flatMap((one) => [one?.first ?? [], one?.second ?? []].flat()), ...(load ? [load] : [])],
    files: new Set(
      pages.flatMap(({ id }) => site.crawl.linksOf(id).flatMap((link) => (isAsset(link.kind) ? link.url : []))),
    ),
  };
}

/** With fewer records a filter or "next" may rightly do nothing, and so may a tab that has become the first to show. */
function isComparable(
  site: CrawledSite,
  page: Entry,
  trial: Trial<Visit>,
  others: Trial<Visit>[],
  past: StepRecord,
): boolean {
  const { purpose, role } = lastStepOf(trial);
  const hasTakenOver = (other: Trial<Visit>): boolean =>
    other.effect === 'changed' && lastStepOf(other).role === role && past.others.includes(nameOfSteps(other.steps));
  if (others.some(hasTakenOver)) return false;
  if (purpose !== 'filters' && purpose !== 'pages') return true;
  const [before, now] = [site.baseline?.signatures?.[signatureKey(page.url)], page.answer?.signature].map(
    (signature) => signature && String(sectionsIn(signature).map(({ parts }) => parts)),
  );
  return before !== undefined && before === now;
}

function recordsByPage(site: CrawledSite): Map<Entry, StepRecord> {
  const records = new Map<Entry, StepRecord>();
  // One that did nothing on another page depends on its page's state, or only seemed to change this one.
  const idle = new Set(
    judgedTrials(site).flatMap(({ trial, name }) => (trial.effect === 'none' && !trial.from ? name : [])),
  );
  for (const { page, trial, name } of judgedTrials(site).filter(({ wentWell }) => wentWell)) {
    const record = records.get(page) ?? { changed: [], others: [] };
    records.set(page, record);
    record[hasDoneItsWork(trial) && !idle.has(name) ? 'changed' : 'others'].push(name);
  }
  return records;
}

/** The work of a control that acts is its write, which was stopped. */
function hasDoneItsWork(trial: Trial<Visit>): boolean {
  const writes = stopsThatMatter(trial.stops ?? []).some(({ kind, method }) => kind === 'request' && method !== 'GET');
  return trial.effect === 'changed' || trial.isLoad === true || (writes && lastStepOf(trial).purpose === 'commits');
}
