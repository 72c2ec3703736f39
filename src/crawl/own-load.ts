import type { Outcome, Visit } from '../model/visit.js';
import { type Breakdown, Breakdowns } from './breakdowns.js';
import type { CrawlGate } from './politeness/gate.js';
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

/** How long a server gets to catch up. Limits of so many requests a second answer 503. */
const CALM_MS = { unavailable: 1000, other: 250 };

/** Keeps what the crawl's own load does to a site from being taken for the site's fault. */
export class OwnLoad {
  private readonly traffic: Traffic;
  private readonly breakdowns: Breakdowns;

  constructor(private readonly gate: CrawlGate) {
    this.traffic = new Traffic(gate.signal);
    this.breakdowns = new Breakdowns((url) => gate.scope.origins.isFirstParty(url));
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
    const calmMs = found.some(({ status }) => status === 503) ? CALM_MS.unavailable : CALM_MS.other;
    if (peak === 1 && calmForMs >= calmMs) breakdowns.confirm(found);
    if (doubted().length === 0) return crowded;

    return traffic.alone(async (calm) => {
      // The page before it in line may have met the same.
      const open = doubted();
      if (open.length === 0) return crowded;
      await calm(calmMs);
      const recursIn = ({ visit }: Outcome): boolean => {
        const again = breakdowns.in(visit, first);
        breakdowns.confirm(again);
        return open.every((one) => again.some((other) => isAlike(one, other)));
      };
      if (glance && recursIn(await glance())) return crowded;
      const alone = await load();
      if (recursIn(alone)) return alone;
      breakdowns.noteAnswers(alone.visit);
      breakdowns.noteOverload();
      traffic.slowDown(peak);
      return alone;
    });
  }

  private isOwn(url: string): boolean {
    return this.gate.scope.origins.isOwn(new URL(url));
  }
}

function isAlike(a: Breakdown, b: Breakdown): boolean {
  return a.group === b.group && a.status === b.status;
}
