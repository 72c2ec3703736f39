import { createHash } from 'node:crypto';
import { isHtml } from '../../model/visit.js';
import { readUpTo } from '../../visit/http/body.js';
import type { HttpClient, ResponseHeaders } from '../../visit/http/client.js';
import type { CrawlPolicy } from '../politeness/policy.js';

/** A shell has little more than its scripts and styles, though some have those inline. */
const MAX_SHELL_BYTES = 2 ** 20;
/** These change with every answer, and not with the URL. */
const ONE_TIME_VALUE = /\snonce=("[^"]*"|'[^']*')|'nonce-[^']*'|<meta\b[^>]{0,500}(csrf|xsrf|nonce)[^>]{0,500}>/gi;
const RELATIVE_FILE = /<(script|link)\b[^>]{0,500}\s(src|href)=["']?(?!["'/]|[a-z]+:)/i;
/** They change what a document may do, or what becomes of it. */
const HEADERS = ['content-security-policy', 'content-disposition', 'refresh', 'x-robots-tag'];

/** Asks for a URL's document. Equal for the URLs that start an application alike, and undefined for all but a plain 200. */
export async function shellOf(url: string, client: HttpClient, policy: CrawlPolicy): Promise<string | undefined> {
  const read = async (body: AsyncIterable<Uint8Array>, _: unknown, headers: ResponseHeaders) => {
    const bytes = await readUpTo(body, MAX_SHELL_BYTES + 1);
    return bytes.length > MAX_SHELL_BYTES ? undefined : hashOfDocument(new URL(url), bytes.toString('latin1'), headers);
  };
  const { visit, body } = await policy.persist(() => client.request({ url, policy, maxRedirects: 0, read }));
  return visit.status === 200 && isHtml(visit.contentType) && !visit.failure ? body : undefined;
}

function hashOfDocument(url: URL, html: string, headers: ResponseHeaders): string {
  // The same markup names other files in another folder.
  const place = RELATIVE_FILE.test(html) && !/<base\s[^>]{0,500}href=["']?(\/|https?:)/i.test(html) ? '.' : '/';
  const parts = [new URL(place, url).href, ...HEADERS.map((name) => headers[name]), html];
  return createHash('sha1').update(parts.join('\n').replace(ONE_TIME_VALUE, '')).digest('base64url');
}
