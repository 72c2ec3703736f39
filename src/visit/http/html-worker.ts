// The entry point of the thread that HtmlThread starts.
import { type MessagePort, parentPort } from 'node:worker_threads';
import type { Doc } from '../../model/doc.js';
import { type HtmlSource, readHtmlBytes } from './html-reader.js';
import { type LinkColumns, toColumns } from './link-columns.js';

export interface HtmlJob {
  id: number;
  bytes: Uint8Array;
  source: HtmlSource;
}

export interface HtmlResult {
  id: number;
  doc: Doc;
  links: LinkColumns;
}

const port = parentPort as MessagePort;
port.on('message', async ({ id, bytes, source }: HtmlJob) => {
  const { doc, links } = await readHtmlBytes(bytes, source);
  port.postMessage({ id, doc, links: toColumns(links) } satisfies HtmlResult);
});
