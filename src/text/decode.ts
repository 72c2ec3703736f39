import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

export interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** Enough to tell UTF-16 by its zero bytes. */
const SAMPLE_BYTES = 512;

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

/** Another code page, read as Windows-1252, gives runs of accents and signs that no Western word has. */
export function looksGarbled(text: string): boolean {
  return /\P{ASCII}{3}|\P{ASCII}[^\p{ASCII}\p{L}]|[^\p{ASCII}\p{L}]\P{ASCII}|\ufffd/u.test(text);
}

/** The encoding that the first bytes prove: by a byte-order mark, or by the zeros that ASCII has in UTF-16. */
export function unicodeEncodingOf(bytes: Buffer): string | undefined {
  const mark = bytes.toString('hex', 0, 4);
  if (mark.startsWith('efbbbf')) return 'utf-8';
  if (mark === 'fffe0000') return 'utf-32le';
  if (mark === '0000feff') return 'utf-32be';
  if (mark.startsWith('fffe')) return 'utf-16le';
  if (mark.startsWith('feff')) return 'utf-16be';

  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(even - odd) <= sample.length / 8) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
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
  return /;\s*charset\s*=\s*["']?([\w.:-]+)/i.exec(contentType ?? '')?.[1];
}
