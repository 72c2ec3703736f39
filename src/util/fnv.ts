/** FNV-1a over code points, as a signed 32-bit number. Reports hold fault ids made from it, so it must not change. */
export function fnv1a(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (const sign of text) hash = Math.imul(hash ^ (sign.codePointAt(0) as number), 0x01000193);
  return hash;
}
