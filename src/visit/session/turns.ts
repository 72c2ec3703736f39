/** Lets one holder go at a time, in the order of asking. */
export class Turns {
  private last: Promise<void> = Promise.resolve();

  /** Resolves with the way to end the turn. It ends by itself after `maxMs`, so that a lost holder stops nobody. */
  async take(maxMs: number): Promise<() => void> {
    const before = this.last;
    let end!: () => void;
    this.last = new Promise((resolve) => {
      end = resolve;
    });
    await before;
    const timer = setTimeout(end, maxMs).unref();
    return () => {
      clearTimeout(timer);
      end();
    };
  }
}
