import { type Loads, outcomeOf, type Verdict } from '../../audit/drill/outcome.js';
import { endpointsOf, type PlannedTrial } from '../../audit/drill/plan.js';
import { judge } from '../../audit/page/judge.js';
import type { Norms } from '../../audit/page/norms.js';
import type { Examiner } from '../../crawl/examiner.js';
import type { DrillResult, Injection, Untested } from '../../model/drill.js';
import { endpointOf, looseKey } from '../../model/endpoint.js';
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

interface Twin {
  visit: Visit;
  screenshot: string | null;
}

/** Makes the loads that each trial needs. Trials of one page share those that they can. */
export class Trials {
  private readonly twins = new Map<string, Promise<Twin>>();
  private readonly controls = new Map<string, Promise<Render | null>>();

  constructor(private readonly parts: Parts) {}

  async run({ crawled, ...trial }: PlannedTrial): Promise<DrillResult | Untested> {
    const { page, endpoint, fault } = trial;
    const { norms, isOwn } = this.parts;
    const twin = await once(this.twins, page, () => this.loadTwin(page));
    const { render } = twin.visit;
    if (!render || this.errorsOf(twin.visit).length > 0) {
      return { ...trial, reason: 'the page was broken before any fault was made' };
    }
    const { visit, screenshot } = await this.inject(twin.visit, endpoint, fault);
    if (!visit.injected) return { ...trial, reason: 'the page did not call the endpoint this time' };
    const loads: Loads = {
      healthy: [render, crawled.render as Render],
      failed: visit,
      requests: (visit.render?.requests ?? []).filter(
        (request) => endpointOf(request, twin.visit.finalUrl, isOwn(request.url)) === endpoint,
      ),
      layout: norms.layout,
    };
    return {
      ...trial,
      ...(await this.settle(loads, twin.visit, endpoint)),
      screenshot: this.save(`${page} ${fault} ${endpoint}`, screenshot),
      healthyScreenshot: twin.screenshot,
      flaggedBy: this.errorsOf(visit),
    };
  }

  private async settle(loads: Loads, twin: Visit, endpoint: string): Promise<Verdict> {
    const verdict = outcomeOf(loads);
    if (!('needs' in verdict)) return verdict;
    const isEmpty = verdict.needs === 'empty';
    const control = await once(this.controls, isEmpty ? `${twin.url} ${endpoint}` : twin.url, async () => {
      const { visit } = await (isEmpty ? this.inject(twin, endpoint, 'empty') : this.load(twin.url, {}));
      return ((isEmpty ? visit.injected : this.errorsOf(visit).length === 0) && visit.render) || null;
    });
    return this.settle({ ...loads, [verdict.needs]: control }, twin, endpoint);
  }

  private async loadTwin(page: string): Promise<Twin> {
    const { visit, screenshot } = await this.load(page, { screenshot: true });
    return { visit, screenshot: this.save(page, screenshot) };
  }

  /** The request is held until the page is at rest, as in a crawl's second load, which shows what its failure changes. */
  private inject(twin: Visit, endpoint: string, fault: Injection['fault']): Promise<Outcome> {
    const endpoints = endpointsOf(twin, this.parts.isOwn);
    const hangs = fault === 'hang';
    return this.load(twin.url, {
      screenshot: fault !== 'empty',
      injection: { endpoint, fault, pageUrl: twin.finalUrl, usual: [...endpoints.keys()] },
      experiment: { hold: hangs ? [] : (endpoints.get(endpoint) ?? []).map(looseKey), awaitsAnswers: hangs },
    });
  }

  /** In a fresh context: a tab that has had the answer before may have stored it. */
  private load(url: string, how: Omit<VisitRequest, 'url'>): Promise<Outcome> {
    const { examiner, norms } = this.parts;
    return examiner.load({ url, action: 'crawl', depth: 0 }, { isFresh: true, layout: [...norms.layout], ...how });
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
