import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import MarkdownIt from 'markdown-it';
import { print, readXml, saying } from './support.js';

const PIECES = [
  ...['\x1b[2J', '\x1b]0;title\x07', '\x9b', '\0', '\r', '\n', '\u2028', '\u202e', '\ud800', '\uffff'],
  ...['\n::error::x', '%0A::stop-commands::x', '##[error]x', '##vso[task.complete]'],
  ...[
    '<img src=x>',
    ']]>',
    '&amp;',
    '&',
    '"',
    "'",
    '/>',
    '`',
    '``',
    '\\',
    '|',
    '**a**',
    '![a](b)',
    '\n# a',
    'www.a.test',
    ' ',
  ],
];
const texts = [
  PIECES.join(''),
  ...fc
    .sample(fc.array(fc.constantFrom(...PIECES), { minLength: 1 }), { seed: 1, numRuns: 40 })
    .map((pieces) => pieces.join('')),
];
const outputsOf = (name) => Promise.all(texts.map((text) => print(name, saying(text))));

for (const name of ['terminal', 'tree', 'pages', 'txt', 'markdown']) {
  test(`a site cannot steer a terminal or a CI runner through ${name}`, async () => {
    for (const output of await outputsOf(name)) expect(output).not.toMatch(/(?!\n)\p{Cc}|\u202e|^\s*::|##(vso)?\[/mu);
  });
}

test('a site cannot add a workflow command to the annotations', async () => {
  for (const output of await outputsOf('github')) {
    expect(output).toMatch(/^::error title=[^:,\n]+::\P{Cc}+\n::notice title=rendercrawl::\P{Cc}+\n$/u);
    expect(output).not.toMatch(/%(?!25|0A|2C|3A)|##\[/);
  }
  expect(await print('github', saying('a%0Ab'))).toContain('a%250Ab');
});

test('a site cannot add markup to the markdown', async () => {
  const reader = new MarkdownIt({ html: true, linkify: true });
  const outsideCode = (text) => reader.render(text).replace(/<code>.*?<\/code>/g, '');
  const plain = outsideCode(await print('markdown', saying('plain')));
  for (const output of await outputsOf('markdown')) expect(outsideCode(output)).toBe(plain);
});

for (const name of ['junit', 'graphml', 'sitemap']) {
  test(`${name} stays well-formed`, async () => {
    for (const output of await outputsOf(name)) expect(readXml(output)('img')).toEqual([]);
  });
}

test('markup survives XML as text', async () => {
  const text = `<b a="1">&amp; ']]>`;
  expect(readXml(await print('graphml', saying(text)))('data')).toContainEqual(
    expect.objectContaining({ key: 'title', text }),
  );
  expect(readXml(await print('junit', saying(text)))('failure')[0]?.message).toContain(encodeURIComponent(text));
});
