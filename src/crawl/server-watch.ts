import { setTimeout as sleep } from 'node:timers/promises';
import { RunError } from '../errors.js';
import { type Failure, isSuccess, type Outcome, type Visit } from '../model/visit.js';
import type { HttpClient } from '../visit/http/client.js';
import { checkStatus } from '../visit/http/status-check.js';
import type { CrawlPolicy } from './politeness/policy.js';

/** Long enough for a restart or a deployment. */
const PATIENCE_TIMEOUTS = 3;
const POLL_MS = 500;
/** One page that has begun to fail does not make its server gone. */
const CONTROLS = 2;
const SILENCES: ReadonlySet<Failure['kind'] | undefined> = new Set([
  'dns',
  'refused',
  'reset',
  'timeout',
  'other',
] as const);
/** What a gateway says for a server that is not there. */
const GATEWAY_STATUSES: ReadonlySet<number | null> = new Set([502, 503, 504, 520, 521, 522, 523, 524]);

/** A server that had answered has stayed away for longer than the run waits. */
export class ServerGone extends RunError {}

interface Server {
  /** Pages that it has served. */
  controls: string[];
  /** Counts the times that it has come back. */
  returns: number;
  /** Set while its controls are being asked. */
  asking?: Promise<void>;
  isAway: boolean;
}

/** Tells a page that fails from a server that has gone away, and waits for that. */
export class ServerWatch {
  private readonly servers = new Map<string, Server>();
  private readonly patienceMs: number;

  constructor(
    private readonly client: HttpClient,
    private readonly policy: CrawlPolicy,
    timeoutSeconds: number,
  ) {
    this.patienceMs = timeoutSeconds * PATIENCE_TIMEOUTS * 1000;
  }

  notices(): string[] {
    const returned = [...this.servers].filter(([, { returns }]) => returns > 0);
    return returned.map(([origin]) => `${origin} stopped answering for a while, and the crawl waited for it.`);
  }

  /** A load that met the server's absence is repeated, but only once, as its page may be what brings the server down. */
  async around(url: string, load: () => Promise<Outcome>, isRepeat = false): Promise<Outcome> {
    const { origin } = new URL(url);
    const server = this.servers.get(origin);
    if (server?.isAway) await server.asking;
    const returns = server?.returns;
    const outcome = await load();
    const { visit } = outcome;
    if (visit.doc && isSuccess(visit.status)) this.addControl(visit.finalUrl);
    if (!server || !isUnserved(visit) || new URL(visit.finalUrl).origin !== origin) return outcome;
    server.asking ??= this.waitFor(origin, server).finally(() => {
      server.asking = undefined;
    });
    await server.asking;
    return server.returns === returns || isRepeat ? outcome : this.around(url, load, true);
  }

  private addControl(address: string): void {
    const url = new URL(address);
    if (!this.policy.scope.origins.isOwn(url)) return;
    const server = this.servers.get(url.origin) ?? { controls: [], returns: 0, isAway: false };
    if (server.controls.length < CONTROLS && !server.controls.includes(address)) server.controls.push(address);
    this.servers.set(url.origin, server);
  }

  private async waitFor(origin: string, server: Server): Promise<void> {
    const giveUpAt = performance.now() + this.patienceMs;
    while (!(await this.answers(server))) {
      server.isAway = true;
      if (performance.now() > giveUpAt) {
        const waited = `${Math.round(this.patienceMs / 1000)} s`;
        throw new ServerGone(
          `${origin} stopped answering, and was not back within ${waited}. Start it, and try again.`,
        );
      }
      await sleep(POLL_MS, undefined, { signal: this.policy.signal });
    }
    if (server.isAway) server.returns++;
    server.isAway = false;
  }

  private async answers({ controls }: Server): Promise<boolean> {
    for (const url of controls) if (!isUnserved(await checkStatus(this.client, this.policy, url))) return true;
    return false;
  }
}

function isUnserved({ status, failure, challenged }: Visit): boolean {
  return status === null ? SILENCES.has(failure?.kind) : !challenged && GATEWAY_STATUSES.has(status);
}
