import { MAX_SOURCE_MAP_BYTES } from '../../model/limits.js';
import { isHtml, isSuccess } from '../../model/visit.js';
import { readUpTo } from '../http/body.js';
import type { HttpClient } from '../http/client.js';
import { headerOf } from '../response.js';
import type { RequestPolicy } from '../visitor.js';

export interface Downloaded {
  text: string;
  /** After redirects. */
  url: string;
  /** From the SourceMap header. */
  mapLink?: string;
}

export const TOO_LARGE = `the limit is ${MAX_SOURCE_MAP_BYTES / 2 ** 20} MiB`;

/** Undefined for a file that is missing or may not be requested. Throws a RangeError for one that is too large. */
export type Download = (url: URL) => Promise<Downloaded | undefined>;

/** Downloads text from the site's own hosts, as far as the crawl's policy allows. */
export function ownFiles(client: HttpClient, crawlPolicy: RequestPolicy, isOwn: (url: URL) => boolean): Download {
  const policy: RequestPolicy = {
    refuse: async (url) => (isOwn(url) ? crawlPolicy.refuse(url) : 'external'),
    pace: (url) => crawlPolicy.pace(url),
  };
  return async (url) => {
    if (!/^https?:$/.test(url.protocol) || (await policy.refuse(url))) return undefined;
    const { visit, body } = await client.request({
      url: url.href,
      policy,
      async read(stream, { status, contentType }, headers) {
        if (!isSuccess(status) || isHtml(contentType)) return undefined;
        const mapLink = headerOf(headers, 'sourcemap') ?? headerOf(headers, 'x-sourcemap');
        return { bytes: await readUpTo(stream, MAX_SOURCE_MAP_BYTES + 1), mapLink };
      },
    });
    if (body && body.bytes.length > MAX_SOURCE_MAP_BYTES) throw new RangeError(TOO_LARGE);
    return body && { text: body.bytes.toString(), url: visit.finalUrl, mapLink: body.mapLink };
  };
}
