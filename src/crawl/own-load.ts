import type { Outcome, Visit } from '../model/visit.js';
import { type Breakdown, Breakdowns } from './breakdowns.js';
import type { CrawlPolicy } from './politeness/policy.js';
import { Traffic } from './politeness/traffic.js';

type Load = () => Promise<Outcome>;

/** A load whose breakdowns would become errors. */
export interface Confirmation {
  /** The load that gave cause for it. */
  first?: Visit;
  load: Load;
  /** A cheaper load that shows whether the requests still break down. */
  glance?: Load;
}

/** How long a server gets to catch up. A limit of so many requests a second answers 503, even to one load after another. */
const REST_MS = { rateLimit: 1000, other: 250 };

/** Keeps what the crawl's own load does to a site from being taken for the site's fault. */
export class OwnLoad {
  private readonly traffic: Traffic;
  private readonly breakdowns: Breakdowns;

  constructor(private readonly policy: CrawlPolicy) {
    this.traffic = new Traffic(policy.signal);
    this.breakdowns = new Breakdowns((url) => policy.scope.origins.isFirstParty(url));
  }

  notices(): string[] {
    return this.traffic.hasSlowedDown
      ? [
          'Requests broke down while several pages were loading, and not for one page alone, so the crawl slowed down. A lower --concurrency avoids such "flaky" warnings.',
        ]
      : [];
  }

  async share(url: string, load: Load): Promise<Outcome> {
    if (!this.isOwn(url)) return load();
    const [outcome] = await this.traffic.share(load);
    this.breakdowns.noteAnswers(outcome.visit);
    if (this.traffic.hasSlowedDown && this.breakdowns.in(outcome.visit).length === 0) this.traffic.noteCalmLoad();
    return outcome;
  }

  /**
   * Makes the load beside the others. If a request breaks down in it, the page is tried once more with the site to
   * itself, unless that breakdown has been seen so before. Returns the load that counts.
   */
  async confirm(url: string, { first, load, glance }: Confirmation): Promise<Outcome> {
    if (!this.isOwn(url)) return load();
    const { traffic, breakdowns } = this;
    const [crowded, { peak, calmForMs }] = await traffic.share(load);
    breakdowns.noteAnswers(crowded.visit);
    const found = breakdowns.in(crowded.visit, first);
    const doubted = () => found.filter((one) => !breakdowns.isConfirmed(one));
    const mayBeRateLimit = found.some(({ status }) => status === 503);
    if (peak === 1 && calmForMs >= REST_MS.other && !mayBeRateLimit) breakdowns.confirm(found);
    if (doubted().length === 0) return crowded;

    return traffic.alone(mayBeRateLimit ? REST_MS.rateLimit : REST_MS.other, async (rested) => {
      // The page before it in line may have met the same.
      const open = doubted();
      if (open.length === 0) return crowded;
      const recursIn = ({ visit }: Outcome): boolean => {
        const again = breakdowns.in(visit, first);
        breakdowns.confirm(again);
        return open.every((one) => again.some((other) => isAlike(one, other)));
      };
      if (glance && recursIn(await rested(glance))) return crowded;
      const alone = await rested(load);
      if (recursIn(alone)) return alone;
      breakdowns.noteAnswers(alone.visit);
      breakdowns.noteOverload();
      traffic.slowDown(peak);
      return alone;
    });
  }

  private isOwn(url: string): boolean {
    return this.policy.scope.origins.isOwn(new URL(url));
  }
}

function isAlike(a: Breakdown, b: Breakdown): boolean {
  return a.group === b.group && a.status === b.status;
}
