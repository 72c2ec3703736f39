import { pathTemplate } from '../../model/url/url.js';
import { Turns } from './turns.js';

/** Stands for all pages and files, as a server that renews a cookie on one of them does so on any. */
export const DOCUMENTS = 'documents';

/** An answer that takes longer is a long poll, and no exchange of tokens. */
const MAX_EXCHANGE_MS = 5000;
/** An endpoint that answers this often without a new cookie did not rotate: it signed in once. */
const QUIET_ANSWERS = 20;
/** Until an endpoint has been seen to rotate, its name is all there is to go by. */
const LIKELY_TO_ROTATE = /(refresh|renew|token)\w*\/?$/i;

export function rotationKey(url: URL): string {
  return url.origin + pathTemplate(url.pathname);
}

/**
 * A token that works once ends the session when two tabs send it. So the requests that trade a cookie for a new one
 * take turns. A token in storage is read by the page itself, so then whole visits do.
 */
export class Rotation {
  visitsTakeTurns = false;
  private readonly requests = new Turns();
  private readonly visits = new Turns();
  /** How many more answers without a new cookie clear each endpoint. */
  private readonly endpoints = new Map<string, number>();

  noteAnswer(endpoint: string, hasRotated: boolean): void {
    const left = hasRotated ? QUIET_ANSWERS : (this.endpoints.get(endpoint) ?? 0) - 1;
    if (left > 0) this.endpoints.set(endpoint, left);
    else this.endpoints.delete(endpoint);
  }

  /** Resolves when the request may go, with what to call once its answer's cookies are in the session. */
  async beginRequest(endpoint: string): Promise<(() => void) | undefined> {
    const takesTurns = this.endpoints.has(endpoint) || LIKELY_TO_ROTATE.test(endpoint);
    return takesTurns ? this.requests.take(MAX_EXCHANGE_MS) : undefined;
  }

  async beginVisit(maxMs: number): Promise<(() => void) | undefined> {
    return this.visitsTakeTurns ? this.visits.take(maxMs) : undefined;
  }
}
