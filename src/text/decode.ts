import { isUtf8 } from 'node:buffer';
import { MIMEType } from 'node:util';
import iconv from 'iconv-lite';
import { SAMPLE_BYTES, unicodeEncodingOf } from './sniff.js';

export { looksGarbled, unicodeEncodingOf } from './sniff.js';

export interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** A text file as editors and spreadsheets save it: by its byte-order mark, else UTF-16, UTF-8 or Windows-1252. */
export function decodeText(bytes: Buffer): string {
  const encoding = unicodeEncodingOf(bytes) ?? 'utf-8';
  if (encoding !== 'utf-8' || isUtf8(bytes)) return iconv.decode(bytes, encoding);
  // Line by line, so that one line pasted from a legacy file does not garble the others.
  return bytes
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '')
    .replace(/[^\r\n]+/g, (line) => {
      const raw = Buffer.from(line, 'latin1');
      return isUtf8(raw) ? raw.toString() : iconv.decode(raw, 'windows-1252');
    });
}

/** The bytes are in a code page, and do not say in which. */
export function isLegacy(bytes: Buffer): boolean {
  return unicodeEncodingOf(bytes) === undefined && !isUtf8(bytes);
}

/** Decodes a stream, and drops its byte-order mark. An encoding that is not known is read as UTF-8. */
export function createDecoder(encoding: string): Decoder {
  // Node's own decoder reads Windows-1252 as Latin-1 in some releases, so it only stands in for the rarest encodings.
  if (iconv.encodingExists(encoding)) return iconv.getDecoder(encoding);
  try {
    const decoder = new TextDecoder(encoding);
    return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
  } catch {
    return iconv.getDecoder('utf-8');
  }
}

/** The encoding that an XML declaration names. One that could be read as ASCII cannot really be UTF-16. */
export function xmlEncodingOf(bytes: Buffer): string | undefined {
  const label = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)/.exec(bytes.toString('latin1', 0, SAMPLE_BYTES))?.[1];
  return label && /^(utf-?(16|32)|unicode|ucs)/i.test(label) ? 'utf-8' : label;
}

/** The `charset` parameter of a Content-Type header. */
export function charsetOf(contentType: string | undefined): string | undefined {
  try {
    return new MIMEType(contentType ?? '').params.get('charset') ?? undefined;
  } catch {
    return undefined;
  }
}
