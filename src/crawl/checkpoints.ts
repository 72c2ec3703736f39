import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Store } from '../store/store.js';

/**
 * Commits what was stored within one turn of the event loop together. Since no request starts while a commit is due,
 * a killed process loses only the requests that were in flight.
 */
export class Checkpoints {
  /** Settles when all that was asked to be saved is in the file. */
  due?: Promise<void>;

  constructor(
    private readonly store: Pick<Store, 'commit'>,
    private readonly stop: AbortController,
  ) {}

  /** A commit that fails stops the crawl with its error. */
  request(): void {
    this.due ??= this.commitSoon().catch((error) => this.stop.abort(error));
  }

  private async commitSoon(): Promise<void> {
    await nextTurn();
    this.due = undefined;
    if (!this.stop.signal.aborted) this.store.commit();
  }
}
