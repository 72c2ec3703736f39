import { contentOf } from '../model/content/content.js';
import { faultsOf, requestFault } from '../model/faults/fault-names.js';
import type { Visit } from '../model/visit.js';

/** A fault must have broken this many pages, twice each and with the whole wait, before others get a shorter one. */
const CONFIRMATIONS = 3;
/** The list travels with every visit. */
const MAX_KNOWN = 20;
const MAX_CLEARED = 10_000;

/** A suspected fault that will be known if the full waits that are now under way end as the earlier ones did. */
export interface Pending {
  fault: string;
  isConfirmed: Promise<boolean>;
}

/** Learns which faults break every page that meets them, so that a site that is down is not waited for page by page. */
export class Outages {
  private readonly confirmations = new Map<string, number>();
  /** It has answered somewhere, or a healthy page has met it. Slow is then not stuck. */
  private readonly cleared = new Set<string>();
  /** Second loads, with the faults that their first loads met. */
  private readonly underWay = new Map<Promise<unknown>, string[]>();

  /** Enough to shorten a first load, since the second still waits in full. */
  get suspected(): string[] | undefined {
    return this.confirmedOn(1);
  }

  get known(): string[] | undefined {
    return this.confirmedOn(CONFIRMATIONS);
  }

  /** `loading` is the second load after `first`, and ends with its `note`. */
  expect<T>(first: Visit, loading: Promise<T>): Promise<T> {
    this.underWay.set(loading, faultsOf(first));
    return loading.finally(() => this.underWay.delete(loading));
  }

  /** The fault that cut this first load short, if enough other pages are already waiting it out. */
  pendingFor(first: Visit): Pending | undefined {
    if (!first.render?.shortened) return undefined;
    const { suspected = [], known = [] } = this;
    const faults = faultsOf(first).filter((fault) => suspected.includes(fault));
    if (faults.some((fault) => known.includes(fault))) return undefined;
    for (const fault of faults) {
      const loads = [...this.underWay].filter(([, met]) => met.includes(fault)).map(([loading]) => loading);
      if ((this.confirmations.get(fault) ?? 0) + loads.length < CONFIRMATIONS) continue;
      return { fault, isConfirmed: Promise.allSettled(loads).then(() => this.known?.includes(fault) === true) };
    }
    return undefined;
  }

  /** `visit` is a page's last load. Only one that stays blank or loading had anything to wait for. */
  note(visit: Visit, isBroken: boolean): void {
    const content = visit.render && contentOf(visit.render.view);
    const hasWaited =
      (content?.isEmpty || content?.loader || visit.render?.ended === 'deadline') && !visit.render?.shortened;
    const answered = visit.render?.requests.filter(({ outcome }) => outcome === 'ok') ?? [];
    for (const request of answered) this.clear(requestFault(request, visit.finalUrl));
    for (const fault of new Set(faultsOf(visit))) {
      if (!isBroken) this.clear(fault);
      else if (hasWaited) this.confirmations.set(fault, (this.confirmations.get(fault) ?? 0) + 1);
    }
  }

  private confirmedOn(leastPages: number): string[] | undefined {
    const faults = [...this.confirmations].filter(([fault, pages]) => pages >= leastPages && !this.cleared.has(fault));
    return faults.length > 0 ? faults.slice(0, MAX_KNOWN).map(([fault]) => fault) : undefined;
  }

  private clear(fault: string): void {
    if (this.cleared.size < MAX_CLEARED || this.confirmations.has(fault)) this.cleared.add(fault);
  }
}
