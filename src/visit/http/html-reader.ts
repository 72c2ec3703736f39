import { Parser } from 'htmlparser2';
import type { Doc, Truncation } from '../../model/doc.js';
import { MAX_HTML_DEPTH, MAX_PAGE_BYTES } from '../../model/limits.js';
import type { Link } from '../../model/link.js';
import { pour } from '../../text/stream.js';
import { isXhtml, sniffEncoding } from './html-encoding.js';
import { HtmlHandler } from './html-handler.js';
import { LinkList } from './link-list.js';

/** The depth limit is tested between slices, so they are no larger than what a socket brings at once. */
const SLICE_BYTES = 64 * 1024;

export interface HtmlSource {
  /** Where the page came from, after any redirects. */
  url: string;
  /** The whole header, with its charset. */
  contentType?: string;
}

export interface HtmlPage {
  doc: Doc;
  links: Link[];
}

/** Reads a page's links and facts as it streams in, without building its tree. */
export async function readHtml(body: AsyncIterable<Uint8Array>, { url, contentType }: HtmlSource): Promise<HtmlPage> {
  const { encoding, stream } = await sniffEncoding(body, contentType);
  const list = new LinkList(url, encoding);
  const handler = new HtmlHandler(list);
  const parser = new Parser(handler, { recognizeSelfClosing: isXhtml(contentType) });
  let isTooDeep = false;
  function write(text: string): boolean {
    parser.write(text);
    isTooDeep = handler.depth > MAX_HTML_DEPTH;
    return !isTooDeep;
  }
  const fits = await pour(stream, { encoding, maxBytes: MAX_PAGE_BYTES }, write);
  parser.end();

  const doc = handler.finish();
  const truncated: Truncation[] = [];
  if (!fits || isTooDeep) truncated.push('size');
  if (list.isTruncated) truncated.push('links');
  if (truncated.length > 0) doc.truncated = [...truncated, ...(doc.truncated ?? [])];
  return { doc, links: list.links };
}

export function readHtmlBytes(bytes: Uint8Array, source: HtmlSource): Promise<HtmlPage> {
  async function* slices(): AsyncIterable<Uint8Array> {
    for (let start = 0; start < bytes.length; start += SLICE_BYTES) yield bytes.subarray(start, start + SLICE_BYTES);
  }
  return readHtml(slices(), source);
}
