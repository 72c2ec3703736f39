import { isSuccess, type Visit } from '../../model/visit.js';
import type { RequestPolicy } from '../visitor.js';
import type { HttpClient } from './client.js';

/** Asks for a URL's status without downloading its body, and without submitting anything to a form's action. */
export async function checkStatus(
  client: HttpClient,
  policy: RequestPolicy,
  url: string,
  formMethod?: string,
): Promise<Visit> {
  const { visit: head } = await client.request({ url, policy, method: 'HEAD' });
  const saysWait = head.status === 429 || head.retryAfterMs !== undefined;
  if (isSuccess(head.status) || saysWait || head.failure?.kind === 'dns') return head;

  // Many servers mishandle HEAD, so only its success is believed.
  const { visit: get } = await client.request({ url, policy });
  if (get.status !== 404 || formMethod === undefined || formMethod === 'get') return get;

  // Some routers answer 404 to a GET of a route that takes only POST, but own up to it when asked for their options.
  const { visit: options } = await client.request({ url, policy, method: 'OPTIONS' });
  return isSuccess(options.status) ? options : get;
}
