import { Parser } from 'htmlparser2';
import { isHtml, type Outcome } from '../../model/visit.js';
import type { RequestPolicy } from '../visitor.js';
import { startOf } from './body.js';
import type { HttpClient } from './client.js';

const MAX_BYTES = 300_000;

/** Some sites answer a filter that matches nothing with 404. The page then has a field that holds what was asked for. */
export async function withEmptyResult(outcome: Outcome, client: HttpClient, policy: RequestPolicy): Promise<Outcome> {
  const { status, contentType, finalUrl: url } = outcome.visit;
  const query = new URL(url).searchParams;
  if (status !== 404 || !isHtml(contentType) || query.size === 0) return outcome;
  const { body = '' } = await client.request({ url, policy, maxRedirects: 0, read: (all) => startOf(all, MAX_BYTES) });
  let isEmptyResult = false;
  new Parser({
    onopentag(tag, { name = '', value, type }) {
      isEmptyResult ||= tag === 'input' && type !== 'hidden' && Boolean(value) && query.get(name) === value;
    },
  }).end(body);
  return isEmptyResult ? { ...outcome, visit: { ...outcome.visit, isEmptyResult } } : outcome;
}
