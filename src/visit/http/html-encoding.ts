import sniff from 'html-encoding-sniffer';
import iconv from 'iconv-lite';
import { labelToName } from 'whatwg-encoding';
import { charsetOf, xmlEncodingOf } from '../../text/decode.js';
import { peek } from '../../text/stream.js';

/** The standard looks at 1,024 bytes. Browsers go on to the end of the head, which inline styles can put far down. */
const MAX_SNIFFED_BYTES = 256 * 1024;
const BYTE_ORDER_MARK_BYTES = 3;
const UNDECLARED = 'undeclared';

/** Finds a page's encoding as a browser does: byte-order mark, header, `<meta>`, XML declaration, Windows-1252. */
export async function sniffEncoding(
  body: AsyncIterable<Uint8Array>,
  contentType: string | undefined,
): Promise<{ encoding: string; stream: AsyncIterable<Buffer> }> {
  const label = charsetOf(contentType);
  const declared = (head: Buffer): string | undefined => {
    const found = sniff(head, { transportLayerEncodingLabel: label, defaultEncoding: UNDECLARED });
    return found === UNDECLARED ? lateMeta(head) : found;
  };
  let nextLookAt = BYTE_ORDER_MARK_BYTES;
  const { head, stream } = await peek(body, (bytes) => {
    if (bytes.length < nextLookAt) return false;
    nextLookAt = bytes.length * 2;
    return bytes.length >= MAX_SNIFFED_BYTES || declared(wholeTags(bytes)) !== undefined;
  });
  const fallback = isXhtml(contentType) ? 'UTF-8' : 'windows-1252';
  return { encoding: declared(head) ?? labelToName(xmlEncodingOf(head) ?? '') ?? fallback, stream };
}

export function isXhtml(contentType: string | undefined): boolean {
  return /^\s*application\/xhtml/i.test(contentType ?? '');
}

/** Half a label can be another label, as `iso-8859-1` is of `iso-8859-15`. */
function wholeTags(bytes: Buffer): Buffer {
  return bytes.subarray(0, Math.max(BYTE_ORDER_MARK_BYTES, bytes.lastIndexOf('>') + 1));
}

function lateMeta(bytes: Buffer): string | undefined {
  const text = bytes.toString('latin1', 0, MAX_SNIFFED_BYTES);
  for (const [tag] of text.matchAll(/<!--.*?(?:-->|$)|<script\b.*?(?:<\/script|$)|<meta\s[^<>]*>|<body\b/gis)) {
    if (/^<body/i.test(tag)) break;
    const found = /^<meta/i.test(tag) ? sniff(Buffer.from(tag, 'latin1'), { defaultEncoding: UNDECLARED }) : UNDECLARED;
    if (found !== UNDECLARED) return found;
  }
  return undefined;
}

/** A browser sends a link's path in UTF-8, but its query in the page's own encoding. `href` must have no fragment. */
export function encodeQuery(href: string, encoding: string): string {
  const start = /^utf/i.test(encoding) ? -1 : href.indexOf('?');
  if (start < 0 || !iconv.encodingExists(encoding)) return href;
  return href.slice(0, start) + href.slice(start).replace(/\P{ASCII}/gu, (character) => encode(character, encoding));
}

function encode(character: string, encoding: string): string {
  const bytes = iconv.encode(character, encoding);
  if (bytes[0] === 0x3f) return `%26%23${character.codePointAt(0)}%3B`;
  // The second byte of a character may be a plain letter, and is then sent as one.
  return bytes
    .toString('latin1')
    .replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}
