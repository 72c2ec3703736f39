import { isHtml, isSuccess, type Outcome } from '../../model/visit.js';
import { forbidsIndexing, headerOf } from '../response.js';
import type { Gate, Visitor } from '../visitor.js';
import type { HttpClient } from './client.js';
import { readHtml } from './html-reader.js';

/** Reads pages as the server sends them, without running their scripts. */
export function createHttpVisitor(client: HttpClient, gate: Gate): Visitor {
  return {
    async visit({ url }): Promise<Outcome> {
      const { visit, body } = await client.request({
        url,
        gate,
        async read(stream, { status, contentType, finalUrl }, headers) {
          if (!isSuccess(status) || !isHtml(contentType ?? 'text/html')) return undefined;
          const page = await readHtml(stream, { url: finalUrl, contentType: headerOf(headers, 'content-type') });
          if (forbidsIndexing(headers)) page.doc.noindex = true;
          return page;
        },
      });
      return { visit: { ...visit, doc: body?.doc }, links: body?.links ?? [] };
    },
    close: async () => {},
  };
}
