import iconv from 'iconv-lite';

/** One text as various editors save it. */
export function savedForms(text: string): [name: string, bytes: Buffer][] {
  return [
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE with a mark', iconv.encode(`\ufeff${text}`, 'utf-16le')],
    ['UTF-16BE with a mark', iconv.encode(`\ufeff${text}`, 'utf-16be')],
    ['UTF-16LE', iconv.encode(text, 'utf-16le')],
    ['UTF-16BE', iconv.encode(text, 'utf-16be')],
    ['Windows-1252', iconv.encode(text, 'windows-1252')],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
  ];
}
