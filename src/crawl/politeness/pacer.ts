import { setTimeout as sleep } from 'node:timers/promises';

interface Host {
  /** Resolves when the last request in line has been let through. */
  line: Promise<void>;
  lastAt: number;
  /** Until when a request last had to wait for its turn. */
  heldAt: number;
  pausedUntil: number;
  /** Spent in pauses since the host last gave a real answer. */
  pausedMs: number;
  /** The gap that its complaints have taught us to keep. */
  learntGapMs: number;
}

/** Without a gap, all that waited for a pause would arrive at once and be refused again. It doubles with each pause. */
const LEARNT_GAP_MS = { first: 250, max: 2000, forgotten: 20 };
/** What is left of that gap after each real answer. */
const GAP_DECAY = 0.9;
const NEW_HOST: Host = {
  line: Promise.resolve(),
  lastAt: -Infinity,
  heldAt: -Infinity,
  pausedUntil: 0,
  pausedMs: 0,
  learntGapMs: 0,
};

/** Spaces out requests, for each host on its own. */
export class Pacer {
  private readonly hosts = new Map<string, Host>();

  constructor(private readonly signal: AbortSignal) {}

  /** Resolves once `gapMs` have passed since the host's previous request, and any pause is over. */
  wait(url: URL, gapMs: number): Promise<void> {
    const host = this.hostOf(url);
    host.line = host.line.then(async () => {
      const dueAt = () => Math.max(host.lastAt + Math.max(gapMs, host.learntGapMs), host.pausedUntil);
      const leftMs = () => dueAt() - performance.now();
      this.signal.throwIfAborted();
      while (leftMs() > 0) {
        host.heldAt = dueAt();
        await sleep(Math.ceil(leftMs()), undefined, { signal: this.signal });
      }
      host.lastAt = performance.now();
    });
    return host.line;
  }

  lastHeldAt(url: URL): number {
    return this.hostOf(url).heldAt;
  }

  /** Holds the host's requests back. Returns false, and does not, if that would outlast our patience with it. */
  pause(url: URL, ms: number, patienceMs: number): boolean {
    const host = this.hostOf(url);
    const now = performance.now();
    const addedMs = Math.max(0, now + ms - Math.max(now, host.pausedUntil));
    if (host.pausedMs + addedMs > patienceMs) return false;
    if (host.pausedUntil <= now) {
      host.learntGapMs = Math.min(LEARNT_GAP_MS.max, Math.max(LEARNT_GAP_MS.first, host.learntGapMs * 2));
    }
    host.pausedMs += addedMs;
    host.pausedUntil = Math.max(host.pausedUntil, now + ms);
    return true;
  }

  answered(url: URL): void {
    const host = this.hostOf(url);
    host.pausedMs = 0;
    host.learntGapMs = host.learntGapMs > LEARNT_GAP_MS.forgotten ? host.learntGapMs * GAP_DECAY : 0;
  }

  private hostOf({ host: name }: URL): Host {
    const host = this.hosts.get(name) ?? { ...NEW_HOST };
    this.hosts.set(name, host);
    return host;
  }
}
