import { endpointOf, requestKey } from '../model/requests/endpoint.js';
import { pathTemplate } from '../model/url/url.js';
import type { Visit } from '../model/visit.js';

/** A request to the site that got a 5xx or was dropped, as happens to a healthy server under too much load. */
export interface Breakdown {
  /** The same for the same request in another load. */
  request: string;
  /** The endpoint, or the folder of a page or file. */
  group: string;
  /** Null if it was dropped. */
  status: number | null;
  isData: boolean;
}

/** One record may be broken among healthy ones, so one says little of the rest of a group that answers. */
const CONFIRMATIONS = 3;
const MAX_REMEMBERED = 10_000;
const DROPPED_FILE = /ERR_(CONNECTION_|EMPTY_RESPONSE|HTTP2_|INCOMPLETE_|CONTENT_LENGTH_)/;

/** Knows which breakdowns were seen while the crawl was otherwise quiet, and so are the site's own. */
export class Breakdowns {
  private readonly confirmed = new Set<string>();
  private readonly confirmationsByGroup = new Map<string, number>();
  private readonly answering = new Set<string>();
  private hasOverloaded = false;

  constructor(private readonly isOwn: (url: URL) => boolean) {}

  /** `first` is an earlier load. What stayed open in that one is made to fail by a second load itself. */
  in({ finalUrl, status, failure, challenged, render }: Visit, first?: Visit): Breakdown[] {
    const found: Breakdown[] = [];
    const addFile = (url: string, status: number | null) => {
      const group = pathTemplate(new URL(url).pathname).replace(/[^/]*\/?$/, '');
      if (this.isOwn(new URL(url))) found.push({ request: url, group, status, isData: false });
    };
    if (!challenged && (isServerError(status) || failure?.kind === 'reset' || failure?.kind === 'refused')) {
      addFile(finalUrl, status);
    }
    for (const { url, reason } of render?.failedAssets ?? []) {
      const answered = Number(/\b5\d\d\b/.exec(reason)?.[0]) || null;
      if (isServerError(answered) || DROPPED_FILE.test(reason)) addFile(url, answered);
    }
    const open = first?.render?.requests.filter(({ outcome }) => outcome === 'pending');
    const held = new Set(open?.map((request) => endpointOf(request, finalUrl)));
    for (const request of render?.requests ?? []) {
      const { outcome, status, url } = request;
      // A gateway's error lacks the headers that let another origin read it.
      if (!isServerError(status) && outcome !== 'network-error' && outcome !== 'cors') continue;
      const group = endpointOf(request, finalUrl);
      if ((status === null && held.has(group)) || !this.isOwn(new URL(url))) continue;
      found.push({ request: requestKey(request), group, status, isData: true });
    }
    return found;
  }

  isConfirmed({ request, group, status, isData }: Breakdown): boolean {
    if (this.confirmed.has(`${status} ${request}`)) return true;
    const confirmations = this.confirmationsByGroup.get(`${status} ${group}`) ?? 0;
    const isDown = isData && !this.answering.has(group);
    return isDown ? confirmations > 0 : confirmations >= CONFIRMATIONS && !this.hasOverloaded;
  }

  confirm(breakdowns: Breakdown[]): void {
    for (const { request, group, status } of breakdowns) {
      if (this.confirmed.size === this.confirmed.add(`${status} ${request}`).size) continue;
      const key = `${status} ${group}`;
      this.confirmationsByGroup.set(key, (this.confirmationsByGroup.get(key) ?? 0) + 1);
    }
  }

  noteOverload(): void {
    this.hasOverloaded = true;
  }

  noteAnswers({ render, finalUrl }: Visit): void {
    for (const request of render?.requests ?? []) {
      if (request.outcome !== 'ok' || this.answering.size >= MAX_REMEMBERED) continue;
      this.answering.add(endpointOf(request, finalUrl));
    }
  }
}

/** A 501 is the server's considered answer. */
function isServerError(status: number | null): boolean {
  return status !== null && status >= 500 && status < 600 && status !== 501;
}
