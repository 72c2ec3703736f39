// Tells an encoding by the look of a file. This file also runs in a browser.

/** Enough to tell UTF-16 by its zero bytes. */
export const SAMPLE_BYTES = 512;

/** Another code page, read as Windows-1252, gives runs of accents and signs that no Western word has. */
export function looksGarbled(text: string): boolean {
  return /\P{ASCII}{3}|\P{ASCII}[^\p{ASCII}\p{L}]|[^\p{ASCII}\p{L}]\P{ASCII}|\ufffd/u.test(text);
}

/** The encoding that the first bytes prove: by a byte-order mark, or by the zeros that ASCII has in UTF-16. */
export function unicodeEncodingOf(bytes: Uint8Array): string | undefined {
  const mark = Array.from(bytes.subarray(0, 4), (byte) => byte.toString(16).padStart(2, '0')).join('');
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
