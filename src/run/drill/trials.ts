import { type Loads, outcomeOf, type Verdict } from '../../audit/drill/outcome.js';
import { BROKEN_BEFORE, endpointsOf, type PlannedTrial } from '../../audit/drill/plan.js';
import { judge } from '../../audit/page/decide/judge.js';
import type { Norms } from '../../audit/page/norms/index.js';
import { whyUnseen } from '../../audit/site/seen/seen.js';
import type { Examiner } from '../../crawl/examiner.js';
import {
  type DrillResult,
  type Fault,
  type Injection,
  MESSAGES,
  type Trial,
  type Untested,
} from '../../model/drill.js';
import { requestFault } from '../../model/faults/fault-names.js';
import type { Render } from '../../model/render.js';
import { endpointOf, looseKey } from '../../model/requests/endpoint.js';
import type { DrillRecord, Outcome, Visit } from '../../model/visit.js';
import type { Options } from '../../options/schema.js';
import type { VisitRequest } from '../../visit/visitor.js';

interface Parts {
  examiner: Examiner;
  norms: Norms;
  options: Options;
  isOwn(url: string): boolean;
  /** Saves a PNG and returns its path. */
  shoot(subject: string, base64: string): string;
}

/** A page while it is healthy. */
interface HealthyLoad {
  visit: Visit;
  crawled: Visit;
  screenshot: string | null;
}

type Seen = Omit<DrillResult, keyof Trial>;
type Untried = Pick<Untested, 'reason'>;

const NOTHING_SENT: DrillRecord = { requests: [], messages: [], withheld: [] };

/** An endpoint whose failure this many pages did not notice is first tried together with others of its kind. */
const PAGES_TO_SEEM_HARMLESS = 2;

/** Makes the loads that each trial needs. Trials of one page share those that they can. */
export class Trials {
  private readonly healthyLoads = new Map<string, Promise<HealthyLoad>>();
  private readonly controls = new Map<string, Promise<Render | null>>();
  private readonly needs = new Map<string, Promise<boolean>>();
  private readonly jointLoads = new Map<string, Promise<Map<string, Seen>>>();
  private readonly explanations = new Map<string, Set<string>>();
  /** By fault and endpoint: on how many pages it did no harm, less those on which it did. */
  private readonly harmless = new Map<string, number>();

  constructor(private readonly parts: Parts) {}

  async run({ crawled, ...trial }: PlannedTrial): Promise<DrillResult | Untested> {
    const { page, endpoint, fault } = trial;
    const healthy = await once(this.healthyLoads, page, () => this.loadHealthy(page, crawled));
    const unseen = untriedIfUnseen(healthy.visit, crawled);
    if (unseen) return { ...trial, ...unseen };
    if (!healthy.visit.render || this.errorsOf(healthy.visit).length > 0) return { ...trial, reason: BROKEN_BEFORE };
    const joint = this.seemsHarmless(endpoint, fault)
      ? await once(this.jointLoads, `${fault} ${page}`, () => this.failHarmless(healthy, fault))
      : undefined;
    const seen = joint?.get(endpoint) ?? (await this.failAlone(healthy, endpoint, fault));
    if ('reason' in seen) return { ...trial, ...seen };
    const key = `${fault} ${endpoint}`;
    const didNoHarm = seen.outcome === 'unaffected' && seen.flaggedBy.length === 0;
    this.harmless.set(key, (this.harmless.get(key) ?? 0) + (didNoHarm ? 1 : -PAGES_TO_SEEM_HARMLESS));
    return { ...trial, ...seen };
  }

  private seemsHarmless(endpoint: string, fault: Fault): boolean {
    return (this.harmless.get(`${fault} ${endpoint}`) ?? 0) >= PAGES_TO_SEEM_HARMLESS;
  }

  private async failAlone(healthy: HealthyLoad, endpoint: string, fault: Fault): Promise<Seen | Untried> {
    const { visit, screenshot } = await this.inject(healthy.visit, [endpoint], fault);
    if (!visit.injected) {
      return untriedIfUnseen(visit, healthy.visit) ?? { reason: 'the page did not call the endpoint this time' };
    }
    const { explanation, ...verdict } = await this.settle(
      this.loadsOf(healthy, visit, [endpoint]),
      healthy.visit,
      endpoint,
    );
    const withheld = visit.drilled?.withheld ?? [];
    const needed = verdict.outcome === 'unaffected' ? [] : await this.neededAmong(withheld, healthy);
    if (needed.length > 0) return { reason: `the page needs what was withheld, as it may write: ${needed.join(', ')}` };
    if (explanation) once(this.explanations, endpoint, () => new Set<string>()).add(explanation);
    return {
      ...verdict,
      screenshot: this.save(`${healthy.visit.url} ${fault} ${endpoint}`, screenshot),
      healthyScreenshot: healthy.screenshot,
      flaggedBy: this.errorsOf(visit),
      withheld: withheld.length > 0 ? withheld : undefined,
    };
  }

  /** If withholding these requests alone changes the page, the fault's own effect cannot be told. */
  private async neededAmong(withheld: string[], healthy: HealthyLoad): Promise<string[]> {
    const called = endpointsOf(healthy.visit, this.parts.isOwn);
    const hasMessages = Boolean(healthy.visit.drilled?.messages.length);
    const usual = withheld.filter((one) => called.has(one) || (one === MESSAGES && hasMessages)).sort();
    if (usual.length === 0) return [];
    const isNeeded = await once(this.needs, `${healthy.visit.url} ${usual}`, async () => {
      const { visit } = await this.inject(healthy.visit, usual, 'accepted');
      const loads = { ...this.loadsOf(healthy, visit, usual), empty: null };
      return (await this.settle(loads, healthy.visit, '')).outcome !== 'unaffected';
    });
    return isNeeded ? usual : [];
  }

  /** A page that does without all of them does without each. If it does not, nothing is learnt. */
  private async failHarmless(healthy: HealthyLoad, fault: Fault): Promise<Map<string, Seen>> {
    const all = [...endpointsOf(healthy.visit, this.parts.isOwn).keys()];
    const endpoints = all.filter((endpoint) => this.seemsHarmless(endpoint, fault));
    if (endpoints.length < 2) return new Map();
    const { visit, screenshot } = await this.inject(healthy.visit, endpoints, fault);
    const verdict = outcomeOf(this.loadsOf(healthy, visit, endpoints));
    if ('needs' in verdict || verdict.outcome !== 'unaffected' || this.errorsOf(visit).length > 0) return new Map();
    const seen: Seen = {
      ...verdict,
      screenshot: this.save(`${healthy.visit.url} ${fault}`, screenshot),
      healthyScreenshot: healthy.screenshot,
      flaggedBy: [],
    };
    const called = endpoints.filter((endpoint) => this.loadsOf(healthy, visit, [endpoint]).requests.length > 0);
    return new Map(called.map((endpoint) => [endpoint, seen]));
  }

  private loadsOf({ visit, crawled }: HealthyLoad, failed: Visit, endpoints: string[]): Loads {
    const { norms, isOwn } = this.parts;
    return {
      healthy: [visit.render as Render, crawled.render as Render],
      failed,
      requests: (failed.render?.requests ?? []).filter((request) =>
        endpoints.includes(endpointOf(request, visit.finalUrl, isOwn(request.url))),
      ),
      layout: norms.layout,
      explanations: new Set(endpoints.flatMap((endpoint) => [...(this.explanations.get(endpoint) ?? [])])),
    };
  }

  private async settle(loads: Loads, healthy: Visit, endpoint: string): Promise<Verdict> {
    const verdict = outcomeOf(loads);
    if (!('needs' in verdict)) return verdict;
    const isEmpty = verdict.needs === 'empty';
    const control = await once(this.controls, isEmpty ? `${healthy.url} ${endpoint}` : healthy.url, async () => {
      const { visit } = await (isEmpty ? this.inject(healthy, [endpoint], 'empty') : this.load(healthy.url, {}));
      const isFit = isEmpty ? visit.injected : !whyUnseen(visit, healthy) && this.errorsOf(visit).length === 0;
      return (isFit && visit.render) || null;
    });
    return this.settle({ ...loads, [verdict.needs]: control }, healthy, endpoint);
  }

  private async loadHealthy(page: string, crawled: Visit): Promise<HealthyLoad> {
    // With no endpoint to fail, it only records what the page sends.
    const injection: Injection = { endpoints: [], fault: 'accepted', pageUrl: crawled.finalUrl, usual: [] };
    const { visit, screenshot } = await this.load(page, { screenshot: true, injection });
    return { visit, crawled, screenshot: this.save(page, screenshot) };
  }

  /** A request is held until the page is at rest, as in a crawl's second load, which shows what its failure changes. */
  private inject(healthy: Visit, endpoints: string[], fault: Injection['fault']): Promise<Outcome> {
    const usual = endpointsOf(healthy, this.parts.isOwn);
    const hangs = fault === 'hang';
    const isControl = fault === 'empty' || fault === 'accepted';
    const answered = hangs || fault === 'accepted' ? [] : endpoints.flatMap((endpoint) => usual.get(endpoint) ?? []);
    return this.load(healthy.url, {
      screenshot: !isControl,
      injection: {
        endpoints,
        fault,
        pageUrl: healthy.finalUrl,
        usual: [...usual.keys()],
        sent: healthy.drilled ?? NOTHING_SENT,
      },
      experiment: { hold: answered.map(looseKey), awaitsAnswers: hangs },
      // No retry can succeed, so a page that has come to rest need not wait for its deadline.
      knownFaults: isControl ? undefined : answered.map((request) => requestFault(request, healthy.finalUrl)),
    });
  }

  /** Isolated, since a page that has had the answer before may have stored it. */
  private load(url: string, how: Omit<VisitRequest, 'url'>): Promise<Outcome> {
    const { examiner, norms } = this.parts;
    return examiner.load({ url, action: 'crawl', depth: 0 }, { isIsolated: true, layout: [...norms.layout], ...how });
  }

  private errorsOf(visit: Visit): string[] {
    const { norms, options } = this.parts;
    const errors = judge(visit, norms, options).filter(({ isError }) => isError);
    return [...new Set(errors.map(({ rule }) => rule))];
  }

  private save(subject: string, base64: string | undefined): string | null {
    return base64 === undefined ? null : this.parts.shoot(subject.replace(/^https?:\/\//, ''), base64);
  }
}

function untriedIfUnseen(visit: Visit, before: Visit): Untried | undefined {
  const unseen = whyUnseen(visit, before);
  return unseen && { reason: `the page was not seen, as ${unseen.reason}` };
}

function once<Value>(made: Map<string, Value>, key: string, make: () => Value): Value {
  if (!made.has(key)) made.set(key, make());
  return made.get(key) as Value;
}
