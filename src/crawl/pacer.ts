import { setTimeout as sleep } from 'node:timers/promises';

interface Host {
  /** Resolves when the last request in line has been let through. */
  line: Promise<void>;
  lastAt: number;
  pausedUntil: number;
  /** Spent in pauses since the host last gave a real answer. */
  pausedMs: number;
}

/** Spaces out requests, for each host on its own. */
export class Pacer {
  private readonly hosts = new Map<string, Host>();

  constructor(private readonly signal: AbortSignal) {}

  /** Resolves once `gapMs` have passed since the host's previous request, and any pause is over. */
  wait(url: URL, gapMs: number): Promise<void> {
    const host = this.hostOf(url);
    host.line = host.line.then(async () => {
      const leftMs = () => Math.max(host.lastAt + gapMs, host.pausedUntil) - performance.now();
      this.signal.throwIfAborted();
      while (leftMs() > 0) await sleep(Math.ceil(leftMs()), undefined, { signal: this.signal });
      host.lastAt = performance.now();
    });
    return host.line;
  }

  /** Holds the host's requests back. Returns false, and does not, if that would outlast our patience with it. */
  pause(url: URL, ms: number, patienceMs: number): boolean {
    const host = this.hostOf(url);
    const now = performance.now();
    const addedMs = Math.max(0, now + ms - Math.max(now, host.pausedUntil));
    if (host.pausedMs + addedMs > patienceMs) return false;
    host.pausedMs += addedMs;
    host.pausedUntil = Math.max(host.pausedUntil, now + ms);
    return true;
  }

  answered(url: URL): void {
    this.hostOf(url).pausedMs = 0;
  }

  private hostOf({ host: name }: URL): Host {
    const host = this.hosts.get(name) ?? { line: Promise.resolve(), lastAt: -Infinity, pausedUntil: 0, pausedMs: 0 };
    this.hosts.set(name, host);
    return host;
  }
}
