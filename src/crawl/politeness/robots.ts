import { setTimeout as sleep } from 'node:timers/promises';
import { MAX_ROBOTS_BYTES } from '../../model/limits.js';
import { isSuccess, type Visit } from '../../model/visit.js';
import { readUpTo } from '../../visit/http/body.js';
import type { HttpClient } from '../../visit/http/client.js';
import type { RequestPolicy } from '../../visit/visitor.js';
import { parseRobots } from './robots-file.js';

export interface RobotsSettings {
  agent: string;
  /** The file is then read for its sitemaps alone. */
  ignore: boolean;
  retries: number;
}

/** What one origin allows. */
export interface RobotsRules {
  refuse(url: URL): 'robots' | 'robots-unavailable' | undefined;
  crawlDelayMs: number;
  sitemaps: string[];
  /** The failed request, when the file gave a server error or no answer. */
  unavailable?: Visit;
  /** Set when the file was not read to its end. */
  notice?: string;
}

/** RFC 9309 asks for five, and lets a crawler take a longer chain for a missing file. */
const MAX_REDIRECTS = 5;
const FIRST_RETRY_MS = 200;
/** Everything on the origin waits for this file, so a longer Retry-After is not sat out. */
const MAX_RETRY_WAIT_MS = 10_000;
const NO_RULES: RobotsRules = { refuse: () => undefined, crawlDelayMs: 0, sitemaps: [] };
/** The crawl's own policy waits for robots.txt, and so cannot be asked about it. */
const OPEN_GATE: RequestPolicy = { refuse: async () => undefined, pace: async () => {} };

/** Fetches each origin's robots.txt once. A missing file allows everything; one that cannot be read allows nothing. */
export class Robots {
  private readonly byOrigin = new Map<string, Promise<RobotsRules>>();

  constructor(
    private readonly client: HttpClient,
    private readonly settings: RobotsSettings,
  ) {}

  of({ origin }: URL): Promise<RobotsRules> {
    let rules = this.byOrigin.get(origin);
    if (!rules) {
      rules = this.load(`${origin}/robots.txt`);
      this.byOrigin.set(origin, rules);
    }
    return rules;
  }

  private async load(url: string): Promise<RobotsRules> {
    const { agent, ignore } = this.settings;
    const { visit, body } = await this.fetch(url);
    if (isUnavailable(visit)) {
      return { ...NO_RULES, refuse: () => (ignore ? undefined : 'robots-unavailable'), unavailable: visit };
    }
    if (!body) return NO_RULES;
    const isCut = body.length > MAX_ROBOTS_BYTES;
    const { allows, crawlDelayMs, sitemaps } = parseRobots(isCut ? wholeLines(body) : body, visit.finalUrl, agent);
    const notice = isCut
      ? `${url} was read only in part: it is larger than ${MAX_ROBOTS_BYTES / 2 ** 20} MiB.`
      : undefined;
    if (ignore) return { ...NO_RULES, sitemaps, notice };
    return { refuse: (page) => (allows(page) ? undefined : 'robots'), crawlDelayMs, sitemaps, notice };
  }

  private async fetch(url: string): Promise<{ visit: Visit; body?: Buffer }> {
    const retries = this.settings.ignore ? 0 : this.settings.retries;
    for (let attempt = 0; ; attempt++) {
      const result = await this.client.request({ url, policy: OPEN_GATE, maxRedirects: MAX_REDIRECTS, read: readFile });
      const waitMs = result.visit.retryAfterMs ?? Math.min(FIRST_RETRY_MS * 2 ** attempt, MAX_RETRY_WAIT_MS);
      if (attempt >= retries || !mayPass(result.visit) || waitMs > MAX_RETRY_WAIT_MS) return result;
      await sleep(waitMs);
    }
  }
}

async function readFile(body: AsyncIterable<Uint8Array>, { status }: Visit): Promise<Buffer | undefined> {
  return isSuccess(status) ? readUpTo(body, MAX_ROBOTS_BYTES + 1) : undefined;
}

/** A rule that is cut short would match more than it should. */
function wholeLines(bytes: Buffer): Buffer {
  return bytes.subarray(0, Math.max(bytes.lastIndexOf('\n'), bytes.lastIndexOf('\r'), 0));
}

function isUnavailable({ status, failure }: Visit): boolean {
  return failure ? failure.kind !== 'redirect-loop' : status === null || status >= 500;
}

function mayPass({ status, failure }: Visit): boolean {
  if (failure) return failure.kind === 'reset' || failure.kind === 'timeout';
  return status === 429 || (status ?? 0) >= 500;
}
