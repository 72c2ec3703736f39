import type { DataRequest } from '../model/data-request.js';
import { isRepeatOf, pollName } from '../model/requests/endpoint.js';
import type { Visit } from '../model/visit.js';

/** On one page, it may only have been slow. */
const LEAST_PAGES = 2;
/** The list travels with every visit. */
const MAX_LISTED = 20;
const MAX_NAMES = 1000;

/** Learns how the site asks for news of what it already has, so that first loads need not wait for that. */
export class LongPolls {
  /** By name: how many healthy pages were left waiting for such a repeat. */
  private readonly unanswered = new Map<string, number>();
  /** Such a repeat has drawn something, as the next page of a list does. */
  private readonly drawing = new Set<string>();

  get names(): string[] {
    const known = [...this.unanswered].filter(([name, pages]) => pages >= LEAST_PAGES && !this.drawing.has(name));
    return known.slice(0, MAX_LISTED).map(([name]) => name);
  }

  noteHealthy({ render }: Visit): void {
    if (!render || this.unanswered.size + this.drawing.size >= MAX_NAMES) return;
    const { requests } = render;
    const repeatsThat = (test: (request: DataRequest) => unknown): Set<string> =>
      new Set(
        requests
          .filter((one, index) => test(one) && requests.slice(0, index).some((earlier) => isRepeatOf(earlier, one)))
          .map(pollName),
      );
    for (const name of repeatsThat(({ drew }) => drew)) this.drawing.add(name);
    for (const name of repeatsThat(({ outcome }) => outcome === 'pending')) {
      this.unanswered.set(name, (this.unanswered.get(name) ?? 0) + 1);
    }
  }
}
