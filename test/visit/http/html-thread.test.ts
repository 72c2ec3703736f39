import { HtmlThread } from '../../../dist/visit/http/html-thread.js';
import { wholeIfShort } from '../../../src/visit/http/body.js';
import { readHtmlBytes } from '../../../src/visit/http/html-reader.js';
import { HtmlThread as ThreadWithoutItsFile } from '../../../src/visit/http/html-thread.js';
import { chunks, expect, test } from '../../support/input.js';

const SOURCE = { url: 'https://site.test/a/', contentType: 'text/html; charset=utf-8' };
const OTHER_LINKS = '<nav><a href="/">Home</a></nav><form action="/send" method="post"></form>';
const PAGES = ['één', 'twee', 'drie'].map((name) => {
  const items = Array.from(
    { length: 5000 },
    (_, nth) => `<li id="n${nth}"><a href="${name}#n${nth}">${name} ${nth}</a>`,
  );
  return Buffer.from(`<title>${name}</title>${OTHER_LINKS}<ul>${items.join('')}</ul>`);
});

test('the thread reads each page as the main thread does', async () => {
  const thread = new HtmlThread(true);
  const pages = await Promise.all(PAGES.map((bytes) => thread.read(bytes, SOURCE)));
  const hasFailed = !thread.isAvailable;
  await thread.close();
  expect(hasFailed).toBe(false);
  expect(JSON.stringify(pages)).toBe(
    JSON.stringify(await Promise.all(PAGES.map((bytes) => readHtmlBytes(bytes, SOURCE)))),
  );
});

for (const isMainIdle of [true, false]) {
  test(`behind a long queue, a page ${isMainIdle ? 'is read by an idle' : 'is not read by a busy'} main thread`, async () => {
    const thread = new HtmlThread(true);
    const done: (string | null)[] = [];
    const queue = [...Array(8).fill(PAGES[0]), PAGES[1]];
    const reads = queue.map((bytes) => thread.read(bytes, SOURCE, isMainIdle && bytes === PAGES[1]));
    await Promise.all(reads.map(async (read) => done.push((await read).doc.title)));
    await thread.close();
    expect(done.indexOf('twee')).toBe(isMainIdle ? 0 : 8);
  });
}

// Beside the source there is only html-worker.ts.
test('no page is lost when the thread cannot start', async () => {
  const thread = new ThreadWithoutItsFile(true);
  const pages = await Promise.all(PAGES.map((bytes) => thread.read(bytes, SOURCE)));
  await thread.close();
  expect(pages.map(({ doc, links }) => `${doc.title} ${links.length}`)).toEqual(['één 5002', 'twee 5002', 'drie 5002']);
});

test('a body that is too long to hold is passed on from its first byte', async () => {
  expect(String(await wholeIfShort(chunks('abcdefgh', 3), 8))).toBe('abcdefgh');
  const pieces = [];
  for await (const piece of await wholeIfShort(chunks('abcdefgh', 3), 4)) pieces.push(String(piece));
  expect(pieces).toEqual(['abc', 'def', 'gh']);
});
