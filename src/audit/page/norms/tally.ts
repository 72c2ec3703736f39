const MIN_PAGES = 3;
const MOST = 0.6;
/** What most pages repeat turns up long before this many different things have been counted. */
const MAX_COUNTED = 100_000;

/** Counts on how many pages each thing occurs. */
export class Tally {
  pages = 0;
  private readonly counts = new Map<string, number>();

  add(ofOnePage: string[]): void {
    this.pages++;
    for (const key of new Set(ofOnePage)) {
      const count = this.counts.get(key) ?? 0;
      if (count > 0 || this.counts.size < MAX_COUNTED) this.counts.set(key, count + 1);
    }
  }

  onMostPages(): string[] {
    return this.onAtLeast(Math.max(MIN_PAGES, this.pages * MOST));
  }

  onAtLeast(pages: number): string[] {
    return [...this.counts].filter(([, count]) => count >= pages).map(([key]) => key);
  }
}
