import type { CDPSession } from 'playwright';
import { MAX_PAGE_BYTES } from '../../../model/limits.js';
import { decodeBody, readUpTo } from '../../http/body.js';
import type { Dispatchers } from '../../http/dispatchers.js';

export interface Header {
  name: string;
  value: string;
}

/** A request that the browser holds back, as the DevTools protocol describes it. */
export interface HeldRequest {
  url: string;
  urlFragment?: string;
  method: string;
  headers: Record<string, string>;
  hasPostData?: boolean;
  postDataEntries?: { bytes?: string }[];
}

export interface Fetched {
  status: number;
  headers: Header[];
  body: Buffer;
}

/** They describe the bytes on the wire, and the body is handed over unpacked. */
const WIRE_HEADER = /^(content-(encoding|length)|transfer-encoding|connection|keep-alive|accept-encoding)$/i;

/** Makes a request in the browser's place, where it cannot be told how. Undefined if that fails. */
export async function relay(
  dispatchers: Dispatchers,
  request: HeldRequest,
  timeoutMs: number,
): Promise<Fetched | undefined> {
  const { url: address, method, headers: given } = request;
  const url = new URL(address);
  const kept = Object.entries(given).filter(([name]) => !WIRE_HEADER.test(name));
  try {
    const response = await dispatchers.for(url).request({
      origin: url.origin,
      path: url.pathname + url.search,
      method,
      headers: Object.fromEntries(kept.map(([name, value]) => [name, Buffer.from(value).toString('latin1')])),
      body: bodyOf(request),
      signal: AbortSignal.timeout(timeoutMs),
    });
    const headers = Object.entries(response.headers)
      .filter(([name]) => !WIRE_HEADER.test(name))
      .flatMap(([name, values = []]) => [values].flat().map((value) => ({ name, value })));
    return { status: response.statusCode, headers, body: await readUpTo(decodeBody(response), MAX_PAGE_BYTES) };
  } catch {
    return undefined;
  }
}

export function fulfil(cdp: CDPSession, requestId: string, fetched: Fetched | undefined): Promise<unknown> {
  if (!fetched) return cdp.send('Fetch.failRequest', { requestId, errorReason: 'ConnectionFailed' });
  const { status, headers, body } = fetched;
  const response = { responseCode: status, responseHeaders: headers, body: body.toString('base64') };
  return cdp.send('Fetch.fulfillRequest', { requestId, ...response });
}

export function bodyOf({ postDataEntries }: HeldRequest): Buffer | undefined {
  return postDataEntries && Buffer.concat(postDataEntries.map(({ bytes = '' }) => Buffer.from(bytes, 'base64')));
}

/** `wanted` is in lower case. */
export function headerOf({ headers }: HeldRequest, wanted: string): string | undefined {
  return Object.entries(headers).find(([name]) => name.toLowerCase() === wanted)?.[1];
}
