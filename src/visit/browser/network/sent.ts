import { isDeepStrictEqual } from 'node:util';
import type { Request } from 'playwright';
import { MAX_TEXT_LENGTH } from '../../../model/limits.js';
import { graphQlIn, MUTATION } from '../../../model/requests/reading-posts.js';
import type { Visit, Write } from '../../../model/visit.js';
import type { BrowserSettings } from '../settings.js';

export type Sent = Pick<Visit, 'writes' | 'blocked'>;

export const READING_METHOD = /^(GET|HEAD|OPTIONS)$/;
const MAX_PER_PAGE = 50;
const MAY_BE_NEEDED = /^(script|fetch|xhr|eventsource|stylesheet|document)$/;

/** Records a request of a page if it may change data, or if --block stops it. True if it did. */
export function noteSent(sent: Sent, request: Request, { access, options, isOwn }: BrowserSettings): boolean {
  const { blocking } = access;
  if ((!blocking.isOn && READING_METHOD.test(request.method())) || !request.url().startsWith('http')) return false;
  const url = new URL(request.url());
  const address = url.origin + url.pathname;
  if (blocking.isBlocked(url)) {
    if (!MAY_BE_NEEDED.test(request.resourceType())) return false;
    sent.blocked = including(sent.blocked, { url: address, isTracker: !blocking.isNamed(url) || undefined });
    return true;
  }
  const write = options.external === 'block' && !isOwn(url) ? undefined : writeOf(request, address);
  if (write) sent.writes = including(sent.writes, write);
  return write !== undefined;
}

function including<Item>(list: Item[] = [], item: Item): Item[] {
  return list.length >= MAX_PER_PAGE || list.some((known) => isDeepStrictEqual(known, item)) ? list : [...list, item];
}

/** A GraphQL query is sent by POST, and changes nothing. */
function writeOf(request: Request, url: string): Write | undefined {
  const method = request.method();
  if (READING_METHOD.test(method) || request.isNavigationRequest()) return undefined;
  const documents = graphQlIn(request.postData());
  const mutation = documents.map((text) => MUTATION.exec(text)).find(Boolean);
  if (documents.length > 0 && !mutation) return undefined;
  return { method, url, operation: mutation?.[1]?.slice(0, MAX_TEXT_LENGTH) || undefined };
}
