/** An audit costs as much as the crawl is large, so after one that fell short the suspects must grow by this share. */
const GROWTH_BEFORE_RECOUNT = 0.25;

/** --max-errors. A suspect is no error yet: the audit may clear it, and the configuration or a baseline may excuse it. */
export class ErrorLimit {
  /** While this is set, no more is requested than it takes to confirm the errors. */
  isReached = false;
  private readonly max: number;
  private suspects = 0;
  private recountAt = 1;

  constructor(
    max: number | undefined,
    private readonly countErrors: () => number,
  ) {
    this.max = max || Infinity;
  }

  noteSuspects(suspects: number): void {
    this.suspects = suspects;
    if (this.max < Infinity && !this.isReached && suspects >= this.recountAt) this.recount();
  }

  recount(): boolean {
    const missing = this.max - this.countErrors();
    this.isReached = missing <= 0;
    this.recountAt = this.suspects + Math.max(1, missing, this.suspects * GROWTH_BEFORE_RECOUNT);
    return this.isReached;
  }
}
