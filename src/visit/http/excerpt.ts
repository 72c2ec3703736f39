import { tidy } from '../../model/content/markup.js';
import { errorIn } from '../../model/requests/json-answer.js';
import { isSuccess, type Outcome } from '../../model/visit.js';
import type { RequestPolicy } from '../visitor.js';
import { startOf } from './body.js';
import type { HttpClient } from './client.js';

/** Types in which a misconfigured server sends a page, or a failing one its complaint. */
const TELLING_TYPE = /^(text\/plain|application\/(\w+\+)?json|(application|binary)\/(octet-stream|x-httpd-php))$/;
/** The last part of a page's path has no extension, or that of a page. */
const PAGE_PATH = /\/([^/.]*|[^/]*\.(html?|php|aspx?|jsp))$/i;
const MAX_BYTES = 2000;

/** Where a page's address gave no page, adds how the body begins. Data is never kept. */
export async function withExcerpt(outcome: Outcome, client: HttpClient, policy: RequestPolicy): Promise<Outcome> {
  const { status, doc, failure, contentType = '', finalUrl: url } = outcome.visit;
  if (doc || failure || !isSuccess(status) || !TELLING_TYPE.test(contentType)) return outcome;
  if (!PAGE_PATH.test(new URL(url).pathname)) return outcome;
  const { body = '' } = await client.request({ url, policy, maxRedirects: 0, read: (all) => startOf(all, MAX_BYTES) });
  return { ...outcome, visit: { ...outcome.visit, excerpt: excerptOf(body, contentType) } };
}

function excerptOf(text: string, contentType: string): string | undefined {
  if (/^\s*<(!doctype html|html)/i.test(text)) return tidy(text);
  if (!contentType.endsWith('json')) return contentType === 'text/plain' && !/\n./.test(text) ? tidy(text) : undefined;
  try {
    return errorIn(JSON.parse(text));
  } catch {
    return undefined;
  }
}
