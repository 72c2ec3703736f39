import { printable } from '../../text/printable.js';
import type { Presence } from './protocol.js';

/** A worker that has missed this many beats is taken for dead. */
const MISSED_BEATS = 5;
/** Twenty machines that are set up alike have one thing wrong with them. */
const REFUSALS_SHOWN = 3;

/** The workers that a coordinator has heard from lately. */
export class Roster {
  private readonly workers = new Map<string, Presence & { silentBeats: number }>();
  private readonly said = new Set<string>();

  constructor(private readonly note: (text: string) => void) {}

  /** What the workers can take at once, and one more for each, so that none waits for the coordinator between visits. */
  get capacity(): number {
    let capacity = 0;
    for (const { slots } of this.workers.values()) if (slots > 0) capacity += slots + 1;
    return capacity;
  }

  get refusals(): string[] {
    const refusing = [...this.workers.values()].filter(({ refusal }) => refusal !== undefined);
    return refusing.slice(0, REFUSALS_SHOWN).map(({ name, refusal }) => `Worker ${name} ${refusal}`);
  }

  has(worker: string): boolean {
    return this.workers.has(worker);
  }

  hear(presence: Presence): void {
    const { worker, name, refusal, remark } = presence;
    this.workers.set(worker, { ...presence, silentBeats: 0 });
    for (const text of [refusal, remark]) {
      if (text === undefined || this.said.has(text)) continue;
      this.said.add(text);
      this.note(printable(`Worker ${name} ${text}`));
    }
  }

  beat(): void {
    for (const [id, worker] of this.workers) {
      if (++worker.silentBeats <= MISSED_BEATS) continue;
      this.workers.delete(id);
      if (worker.slots > 0) this.note(printable(`Worker ${worker.name} has gone silent.`));
    }
  }
}
