import { messageOf } from '../../errors.js';
import { isHtml, isSuccess, type Outcome } from '../../model/visit.js';
import { forbidsIndexing, headerOf } from '../response.js';
import type { RequestPolicy, Visitor } from '../visitor.js';
import { wholeIfShort } from './body.js';
import type { HttpClient } from './client.js';
import { readHtml } from './html-reader.js';
import { HtmlThread } from './html-thread.js';

/** A longer page is read as it streams in, so that many at once cannot fill the memory. */
const MAX_HELD_BYTES = 4 * 1024 * 1024;

/** Reads pages as the server sends them, without running their scripts. */
export function createHttpVisitor(client: HttpClient, policy: RequestPolicy): Visitor {
  const thread = new HtmlThread();
  let requestsUnderWay = 0;
  return {
    async visit({ url }): Promise<Outcome> {
      requestsUnderWay++;
      const { visit, body } = await client.request({
        url,
        policy,
        async read(stream, { status, contentType, finalUrl }, headers) {
          if (!isSuccess(status) || !isHtml(contentType ?? 'text/html')) return undefined;
          const source = { url: finalUrl, contentType: headerOf(headers, 'content-type') };
          const html = await wholeIfShort(stream, MAX_HELD_BYTES);
          const content = Buffer.isBuffer(html) ? html : await readHtml(html, source);
          return { content, source, noindex: forbidsIndexing(headers) };
        },
      });
      const isIdle = --requestsUnderWay === 0;
      if (!body) return { visit: { ...visit, doc: undefined }, links: [] };
      // Only now, so that a page's wait for the thread does not count against its deadline.
      const { content, source, noindex } = body;
      try {
        const { doc, links } = Buffer.isBuffer(content) ? await thread.read(content, source, isIdle) : content;
        if (noindex) doc.noindex = true;
        return { visit: { ...visit, doc }, links };
      } catch (error) {
        return { visit: { ...visit, failure: { kind: 'other', message: messageOf(error) } }, links: [] };
      }
    },
    close: () => thread.close(),
  };
}
