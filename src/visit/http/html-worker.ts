// The entry point of the thread that HtmlThread starts.
import { type MessagePort, parentPort } from 'node:worker_threads';
import { type HtmlPage, type HtmlSource, readHtmlBytes } from './html-reader.js';

export interface HtmlJob {
  id: number;
  bytes: Uint8Array;
  source: HtmlSource;
}

export interface HtmlResult {
  id: number;
  page: HtmlPage;
}

const port = parentPort as MessagePort;
port.on('message', async ({ id, bytes, source }: HtmlJob) => {
  port.postMessage({ id, page: await readHtmlBytes(bytes, source) } satisfies HtmlResult);
});
