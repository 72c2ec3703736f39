import { requestFault } from '../model/faults/fault-names.js';
import type { Visit } from '../model/visit.js';

/** The list travels with every visit. */
const MAX_LISTED = 10;
const MAX_ANSWERED = 10_000;

/** Learns which requests never answer on pages that look healthy without them, so that first loads need not wait. */
export class BackgroundRequests {
  /** By endpoint: the pages that were read without the full wait for it. */
  private readonly hanging = new Map<string, string[]>();
  private readonly answered = new Set<string>();
  private readonly doubted: string[] = [];

  get endpoints(): string[] {
    return [...this.hanging.keys()];
  }

  /** `skipped` is what the load was told not to wait for. */
  noteHealthy(url: string, { render, finalUrl }: Visit, skipped: string[]): void {
    const open = render?.requests.filter(({ outcome, transport }) => outcome === 'pending' && !transport) ?? [];
    for (const endpoint of new Set(open.map((request) => requestFault(request, finalUrl)))) {
      const pages = this.answered.has(endpoint) ? this.doubted : this.hanging.get(endpoint);
      if (skipped.includes(endpoint)) pages?.push(url);
      else if (!pages && this.hanging.size < MAX_LISTED) this.hanging.set(endpoint, []);
    }
  }

  /** For every load. An endpoint that answers is only slow, and the pages that did not wait for it were read too soon. */
  noteAnswers({ render, finalUrl }: Visit): void {
    for (const request of render?.requests.filter(({ status }) => status !== null) ?? []) {
      const endpoint = requestFault(request, finalUrl);
      this.doubted.push(...(this.hanging.get(endpoint) ?? []));
      if (this.hanging.delete(endpoint) || this.answered.size < MAX_ANSWERED) this.answered.add(endpoint);
    }
  }

  /** The URLs that have to be loaded anew, each once. */
  takeDoubted(): string[] {
    return this.doubted.splice(0);
  }
}
