import type { Way } from '../../model/move.js';
import type { Visit } from '../../model/visit.js';
import { requestsOf, troublesOf } from './likeness.js';

/** A template's first pages are loaded, and this many must look healthy before any is only moved to. */
const LOADS_FIRST = 2;
/** On this many pages of the site, a way must have shown the same as a load. */
const AGREEMENTS_FIRST = 3;
/** After that, every so many pages of a template are looked at both ways. The gap doubles while they agree. */
const CHECK_GAP = { first: 10, max: 80 };
/** A way that has differed this often and never agreed is not tried on further templates. */
const MAX_DIFFERENCES = 3;
/** Checks that showed nothing, as when two pages say the same. */
const MAX_IN_VAIN = 5;
/** So many documents in a row that no other URL has: the server renders these pages. */
const MAX_OWN_DOCUMENTS = { template: 4, site: 12 };
const MAX_REMEMBERED = 10_000;
const WAYS: readonly Way[] = ['history', 'link'];

/** What is known of the pages of one template. */
export class Kind {
  ways = WAYS;
  pages = 0;
  healthyLoads = 0;
  hasAgreed = false;
  isChecking = false;
  checksInVain = 0;
  ownDocuments = 0;
  gap = CHECK_GAP.first;
  sinceCheck = 0;
  /** The URLs that were only moved to since both ways last agreed. */
  unchecked: string[] = [];
  /** Of its latest healthy loads. */
  requests: Set<string>[] = [];
  /** Its moves make requests, though perhaps only to an endpoint that all pages share, as with GraphQL. */
  movesAsk = false;
  readonly troubles = new Set<string>();
}

export type Plan = { look: 'load' } | { look: 'move' | 'check'; by: Way };

/** Learns for which templates a move inside the application can stand in for a load. */
export class Trust {
  /** Pages whose move is in doubt, since a later check of their template failed. */
  readonly doubted: string[] = [];
  private readonly kinds = new Map<string, Kind>();
  private readonly scores = { history: { same: 0, different: 0 }, link: { same: 0, different: 0 } };
  /** By shell: the first URL that had it. */
  private readonly shells = new Map<string, string>();
  private ownDocuments = 0;
  private hasShell = false;
  /** By request: the template whose loads make it, or null if those of several do, as the application starts. */
  private readonly askers = new Map<string, Kind | null>();

  /** Undefined if nothing is gained by asking for the documents of this template. */
  kindOf(template: string): Kind | undefined {
    if (!this.hasShell && this.ownDocuments >= MAX_OWN_DOCUMENTS.site) return undefined;
    if (!this.kinds.has(template) && this.kinds.size < MAX_REMEMBERED) this.kinds.set(template, new Kind());
    const kind = this.kinds.get(template);
    return kind && kind.ownDocuments < MAX_OWN_DOCUMENTS.template && this.wayFor(kind) ? kind : undefined;
  }

  planFor(kind: Kind, url: string, shell: string): Plan {
    if (!this.shells.has(shell) && this.shells.size < MAX_REMEMBERED) this.shells.set(shell, url);
    const isShared = (this.shells.get(shell) ?? url) !== url;
    this.hasShell ||= isShared;
    this.ownDocuments++;
    kind.ownDocuments = isShared ? 0 : kind.ownDocuments + 1;
    const by = this.wayFor(kind);
    const isFirst = kind.pages++ === 0;
    if (!isShared || !by) return { look: 'load' };
    const worksOnSite = this.scores[by].same >= AGREEMENTS_FIRST;
    // A check costs more than a load, and many a template has only one page.
    if (isFirst && worksOnSite) return { look: 'load' };
    const isProven = kind.hasAgreed && worksOnSite;
    if (isProven && kind.healthyLoads < LOADS_FIRST) return { look: 'load' };
    if (isProven && (kind.sinceCheck++ < kind.gap || kind.isChecking)) return { look: 'move', by };
    return { look: kind.isChecking && worksOnSite ? 'load' : 'check', by };
  }

  noteLoad(kind: Kind, visit: Visit, isHealthy: boolean): void {
    kind.healthyLoads = isHealthy ? kind.healthyLoads + 1 : 0;
    if (!isHealthy) return;
    const requests = requestsOf(visit);
    kind.requests = [...kind.requests, requests].slice(-LOADS_FIRST);
    for (const trouble of troublesOf(visit)) if (kind.troubles.size < MAX_REMEMBERED) kind.troubles.add(trouble);
    for (const key of requests) {
      const asker = this.askers.get(key);
      if (asker !== undefined || this.askers.size < MAX_REMEMBERED)
        this.askers.set(key, asker === undefined || asker === kind ? kind : null);
    }
  }

  noteCheck(kind: Kind, by: Way, result: 'same' | 'different' | 'in-vain'): void {
    if (result !== 'in-vain') this.scores[by][result]++;
    if (!kind.ways.includes(by)) return;
    if (result === 'in-vain' && (kind.hasAgreed || ++kind.checksInVain < MAX_IN_VAIN)) return;
    if (result !== 'same') {
      kind.ways = kind.ways.filter((way) => way !== by);
      this.doubted.push(...kind.unchecked);
    }
    kind.gap = result === 'same' && kind.unchecked.length > 0 ? Math.min(kind.gap * 2, CHECK_GAP.max) : CHECK_GAP.first;
    Object.assign(kind, { hasAgreed: result === 'same', sinceCheck: 0, checksInVain: 0, unchecked: [] });
  }

  /** Whether a move asked for all that the page's own load did, so that no cached answer stood in for a request. */
  asksSame(moved: Visit, loaded: Visit): boolean {
    const asked = requestsOf(moved);
    return this.ownOf(requestsOf(loaded)).every((key) => asked.has(key));
  }

  /** Whether a move can be believed with no load beside it: it asked for as much as its template's loads, and met no new trouble. */
  accepts(kind: Kind, visit: Visit, by: Way): boolean {
    if (!visit.render || visit.move?.ignored || visit.redirects.length > 0 || visit.render.ended === 'deadline')
      return false;
    if (!kind.ways.includes(by) || !troublesOf(visit).every((trouble) => kind.troubles.has(trouble))) return false;
    if (kind.movesAsk && requestsOf(visit).size === 0) return false;
    const usual = Math.min(...kind.requests.map((requests) => this.ownOf(requests).length));
    return this.ownOf(requestsOf(visit)).length >= usual;
  }

  private ownOf(requests: Set<string>): string[] {
    return [...requests].filter((key) => this.askers.get(key) !== null);
  }

  private wayFor({ ways }: Kind): Way | undefined {
    return ways.find((way) => this.scores[way].same > 0 || this.scores[way].different < MAX_DIFFERENCES);
  }
}
