import { type Loads, outcomeOf, type Verdict } from '../../audit/drill/outcome.js';
import { endpointsOf, type PlannedTrial } from '../../audit/drill/plan.js';
import { judge } from '../../audit/page/judge.js';
import type { Norms } from '../../audit/page/norms.js';
import type { Examiner } from '../../crawl/examiner.js';
import type { DrillResult, Fault, Injection, Trial, Untested } from '../../model/drill.js';
import { endpointOf, looseKey } from '../../model/endpoint.js';
import { requestFault } from '../../model/faults.js';
import type { Outcome, Render, Visit } from '../../model/visit.js';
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
interface Twin {
  visit: Visit;
  crawled: Visit;
  screenshot: string | null;
}

type Seen = Omit<DrillResult, keyof Trial>;

/** An endpoint whose failure this many pages did not notice is first tried together with others of its kind. */
const PAGES_TO_SEEM_HARMLESS = 2;

/** Makes the loads that each trial needs. Trials of one page share those that they can. */
export class Trials {
  private readonly twins = new Map<string, Promise<Twin>>();
  private readonly controls = new Map<string, Promise<Render | null>>();
  private readonly jointLoads = new Map<string, Promise<Map<string, Seen>>>();
  private readonly explanations = new Map<string, Set<string>>();
  /** By fault and endpoint: on how many pages it did no harm, less those on which it did. */
  private readonly harmless = new Map<string, number>();

  constructor(private readonly parts: Parts) {}

  async run({ crawled, ...trial }: PlannedTrial): Promise<DrillResult | Untested> {
    const { page, endpoint, fault } = trial;
    const twin = await once(this.twins, page, () => this.loadTwin(page, crawled));
    if (!twin.visit.render || this.errorsOf(twin.visit).length > 0) {
      return { ...trial, reason: 'the page was broken before any fault was made' };
    }
    const joint = this.seemsHarmless(endpoint, fault)
      ? await once(this.jointLoads, `${fault} ${page}`, () => this.failHarmless(twin, fault))
      : undefined;
    const seen = joint?.get(endpoint) ?? (await this.failAlone(twin, endpoint, fault));
    if (!seen) return { ...trial, reason: 'the page did not call the endpoint this time' };
    const key = `${fault} ${endpoint}`;
    const didNoHarm = seen.outcome === 'unaffected' && seen.flaggedBy.length === 0;
    this.harmless.set(key, (this.harmless.get(key) ?? 0) + (didNoHarm ? 1 : -PAGES_TO_SEEM_HARMLESS));
    return { ...trial, ...seen };
  }

  private seemsHarmless(endpoint: string, fault: Fault): boolean {
    return (this.harmless.get(`${fault} ${endpoint}`) ?? 0) >= PAGES_TO_SEEM_HARMLESS;
  }

  private async failAlone(twin: Twin, endpoint: string, fault: Fault): Promise<Seen | undefined> {
    const { visit, screenshot } = await this.inject(twin.visit, [endpoint], fault);
    if (!visit.injected) return undefined;
    const { explanation, ...verdict } = await this.settle(this.loadsOf(twin, visit, [endpoint]), twin.visit, endpoint);
    if (explanation) once(this.explanations, endpoint, () => new Set<string>()).add(explanation);
    return {
      ...verdict,
      screenshot: this.save(`${twin.visit.url} ${fault} ${endpoint}`, screenshot),
      healthyScreenshot: twin.screenshot,
      flaggedBy: this.errorsOf(visit),
    };
  }

  /** A page that does without all of them does without each. If it does not, nothing is learnt. */
  private async failHarmless(twin: Twin, fault: Fault): Promise<Map<string, Seen>> {
    const all = [...endpointsOf(twin.visit, this.parts.isOwn).keys()];
    const endpoints = all.filter((endpoint) => this.seemsHarmless(endpoint, fault));
    if (endpoints.length < 2) return new Map();
    const { visit, screenshot } = await this.inject(twin.visit, endpoints, fault);
    const verdict = outcomeOf(this.loadsOf(twin, visit, endpoints));
    if ('needs' in verdict || verdict.outcome !== 'unaffected' || this.errorsOf(visit).length > 0) return new Map();
    const seen: Seen = {
      ...verdict,
      screenshot: this.save(`${twin.visit.url} ${fault}`, screenshot),
      healthyScreenshot: twin.screenshot,
      flaggedBy: [],
    };
    const called = endpoints.filter((endpoint) => this.loadsOf(twin, visit, [endpoint]).requests.length > 0);
    return new Map(called.map((endpoint) => [endpoint, seen]));
  }

  private loadsOf({ visit, crawled }: Twin, failed: Visit, endpoints: string[]): Loads {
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

  private async settle(loads: Loads, twin: Visit, endpoint: string): Promise<Verdict> {
    const verdict = outcomeOf(loads);
    if (!('needs' in verdict)) return verdict;
    const isEmpty = verdict.needs === 'empty';
    const control = await once(this.controls, isEmpty ? `${twin.url} ${endpoint}` : twin.url, async () => {
      const { visit } = await (isEmpty ? this.inject(twin, [endpoint], 'empty') : this.load(twin.url, {}));
      return ((isEmpty ? visit.injected : this.errorsOf(visit).length === 0) && visit.render) || null;
    });
    return this.settle({ ...loads, [verdict.needs]: control }, twin, endpoint);
  }

  private async loadTwin(page: string, crawled: Visit): Promise<Twin> {
    const { visit, screenshot } = await this.load(page, { screenshot: true });
    return { visit, crawled, screenshot: this.save(page, screenshot) };
  }

  /** A request is held until the page is at rest, as in a crawl's second load, which shows what its failure changes. */
  private inject(twin: Visit, endpoints: string[], fault: Injection['fault']): Promise<Outcome> {
    const usual = endpointsOf(twin, this.parts.isOwn);
    const hangs = fault === 'hang';
    const answered = hangs ? [] : endpoints.flatMap((endpoint) => usual.get(endpoint) ?? []);
    return this.load(twin.url, {
      screenshot: fault !== 'empty',
      injection: { endpoints, fault, pageUrl: twin.finalUrl, usual: [...usual.keys()] },
      experiment: { hold: answered.map(looseKey), awaitsAnswers: hangs },
      // No retry can succeed, so a page that has come to rest need not wait for its deadline.
      knownFaults: fault === 'empty' ? undefined : answered.map((request) => requestFault(request, twin.finalUrl)),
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

function once<Value>(made: Map<string, Value>, key: string, make: () => Value): Value {
  if (!made.has(key)) made.set(key, make());
  return made.get(key) as Value;
}
