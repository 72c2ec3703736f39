import { decodeText } from '../../src/text/decode.js';
import { plural } from '../../src/text/plural.js';
import { printable } from '../../src/text/printable.js';
import { closest } from '../../src/text/suggest.js';
import { savedForms } from '../support/encodings.js';
import { expect, test } from '../support/test.js';

test('decodes a text however it was saved', () => {
  const text = 'café costs 3 € – “cheap”';
  for (const [name, bytes] of savedForms(text)) expect(decodeText(bytes), name).toBe(text);
  expect(decodeText(Buffer.from('caf\xe9\ncaf\xc3\xa9', 'latin1'))).toBe('café\ncafé');
  expect(decodeText(Buffer.alloc(0))).toBe('');
});

test('makes text safe for a terminal and keeps every script', () => {
  expect(printable('a\x1b[31mb\x9b0m\x07\u202ec')).toBe('a�[31mb�0m��c');
  expect(printable('one\r\n::error::two\tthree')).toBe('one ::error::two three');
  expect(printable('日本語 עברית 👩‍💻')).toBe('日本語 עברית 👩‍💻');
});

test('counts nouns', () => {
  expect([plural(0, 'page'), plural(1, 'page'), plural(1200, 'entry', 'entries')]).toEqual([
    '0 pages',
    '1 page',
    '1,200 entries',
  ]);
});

test('suggests a near word, and nothing for a far one', () => {
  const known = ['maxPages', 'maxDepth', 'concurrency', 'out', 'json'];
  const typed = ['max-pages', 'MAX_DEPTH', 'maxPgaes', 'concur', 'jsno', 'colour', 'x', ''];
  expect(typed.map((word) => closest(word, known) ?? '-')).toEqual([
    'maxPages',
    'maxDepth',
    'maxPages',
    'concurrency',
    'json',
    '-',
    '-',
    '-',
  ]);
});
