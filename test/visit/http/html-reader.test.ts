import iconv from 'iconv-lite';
import { MAX_IDS_PER_PAGE, MAX_LINKS_PER_PAGE, MAX_PAGE_BYTES } from '../../../src/model/limits.js';
import { readHtml } from '../../../src/visit/http/html-reader.js';
import { chunks, expect, test } from '../../support/input.js';

const ORIGIN = 'https://site.test';

function read(html: string | Buffer, contentType = 'text/html; charset=utf-8', size?: number) {
  return readHtml(chunks(html, size), { url: `${ORIGIN}/a/page?q#old`, contentType });
}

async function linksOf(...args: Parameters<typeof read>) {
  const { links } = await read(...args);
  return links.map(({ kind, url, text, method }) =>
    [kind, url.replace(ORIGIN, ''), text, method].filter(Boolean).join(' '),
  );
}

test('finds every kind of link, in pieces of any size', async () => {
  const html = `<link rel="Stylesheet" href="/s.css"><link rel="shortcut icon" href="/i.ico"><link rel="preconnect" href="/no">
    <meta http-equiv="Refresh" content="5; URL='/next'"><script src="/s.js">'<a href="/no">'</script>
    <A HREF=" ../b?x=1&amp;y=2&copy=3 "> Two\n <b>wörds</b> </A><a href="/logo"><img src="l.png" alt="Logo"></a>
    <a href="/out" data-method="DELETE" aria-label="Leave"></a><area href="/map" alt="Map">
    <form action="/send" method="POST" name="f"><button formaction="/draft">Save</button></form><form method="dialog" action="/no"></form>
    <iframe src="/frame" title="Frame"></iframe><iframe src="/no" style="display: none"></iframe>
    <img srcset="/w,1.png 1x, /2.png 2x"><video poster="/p.png"><source src="/v.mp4"></video><p style="background: url('/bg.png')">
    <template shadowrootmode="open"><a href="/shadow">In</a></template><template><a href="/no">x</a></template>
    <noscript><a href="/no">x</a></noscript><textarea><a href="/no"></textarea><!-- <a href="/no"> -->
    <a href="mailto:a@site.test">x</a><a href="javascript:void 0">x</a><a href="http://[">x</a><a>x</a><img src="">`;
  for (const size of [1, 7, 65_536]) {
    expect(await linksOf(html, undefined, size)).toEqual([
      'style /s.css',
      'icon /i.ico',
      'refresh /next',
      'script /s.js',
      'anchor /b?x=1&y=2&copy=3 Two wörds',
      'image /a/l.png Logo',
      'anchor /logo Logo',
      'anchor /out Leave delete',
      'anchor /map Map',
      'form /send f post',
      'form /draft Save post',
      'frame /frame Frame',
      'image /w,1.png',
      'image /2.png',
      'image /p.png',
      'media /v.mp4',
      'image /bg.png',
      'anchor /shadow In',
    ]);
  }
});

test('resolves as the URL standard does', async () => {
  const hrefs = [
    '',
    '#',
    '#x',
    '#/r?a=é',
    '?',
    'b #c d ',
    'b#`"',
    '\\c',
    '//[::1]:8080',
    '//bücher.test',
    'a\n/b#c\td',
    'b#1#2',
  ];
  const { links } = await read(hrefs.map((href, index) => `<a href='${href}'>${index}</a>`).join(''));
  expect(links.map(({ url }) => url)).toEqual(hrefs.map((href) => new URL(href, `${ORIGIN}/a/page?q`).href));
});

test('obeys the first <base>', async () => {
  const html = '<img src="i"><a href="x"></a><base target="_top"><base href="../b/"><base href="/c/"><a href="#y"></a>';
  expect(await linksOf(html)).toEqual(['image /a/i', 'anchor /b/x', 'anchor /b/#y']);
});

test('lists a link once, marks navigation, and ends a link that was left open', async () => {
  const { links } = await read('<nav><a href="/x">X</a></nav><a href="../x">X</a><a href="/x"><b>Y<a href="/z">Z');
  expect(links).toEqual([
    { kind: 'anchor', url: `${ORIGIN}/x`, href: '/x', text: 'X', inNavigation: true },
    { kind: 'anchor', url: `${ORIGIN}/x`, href: '/x', text: 'Y' },
    { kind: 'anchor', url: `${ORIGIN}/z`, href: '/z', text: 'Z' },
  ]);
});

test('reads what a document says of itself', async () => {
  const { doc } = await read(`<html lang="de"><title> A &amp;\n B </title><meta name="ROBOTS" content="noindex, follow">
    <link rel="canonical" href="/c"><link rel="alternate" hreflang="fr" href="/fr"><link rel="alternate" href="/feed">
    <h1 id="top">Hi</h1><a name="old"></a><input name="no" type="Password"><svg><title>Icon</title></svg><p id="top">`);
  expect(doc).toMatchObject({
    title: 'A & B',
    lang: 'de',
    noindex: true,
    canonical: `${ORIGIN}/c`,
    alternates: [{ lang: 'fr', url: `${ORIGIN}/fr` }],
    ids: ['top', 'old'],
    hasPasswordField: true,
  });
  expect((await read('')).doc).toMatchObject({ title: null, ids: [], fingerprint: { words: 0 } });
});

test('fingerprints the content, and not the frame around it', async () => {
  const print = async (html: string) => (await read(html)).doc.fingerprint;
  const plain = await print('one two three');
  expect(
    await print('<p>Ad</p><main><div class="breadcrumbs">Home</div><h1>one</h1>t<b>w</b>o<br>three</main>x'),
  ).toEqual(plain);
  expect(
    await print('<head><title>T</title><nav>Menu</nav>one two<p hidden>x</p><script>y</script>three<footer>c'),
  ).toEqual(plain);
});

test('decodes, and encodes links, as a browser does', async () => {
  const link = (word: string) => `<a href="/${word}?q=${word}">${word}</a>`;
  const western = 'anchor /%E2%82%AC%C3%A9?q=%80%E9 €é';
  const unicode = 'anchor /%C3%A9?q=%C3%A9 é';
  const russian = 'anchor /%D1%8F?q=%FF я';
  const cases = [
    ['windows-1252', 'text/html', link('€é'), western],
    ['windows-1252', 'text/html; charset="ISO-8859-1"', `<meta charset="utf-8">${link('€é')}`, western],
    ['windows-1252', 'text/html', link('&#26085;'), 'anchor /%E6%97%A5?q=%26%2326085%3B 日'],
    [
      'windows-1251',
      'text/html; charset=nonsense',
      `<meta http-equiv="content-type" content="text/html; charset=cp1251">${link('я')}`,
      russian,
    ],
    [
      'windows-1251',
      'text/html',
      `<!-- <meta charset="utf-8"> ${' '.repeat(2000)}--><meta charset=windows-1251>${link('я')}`,
      russian,
    ],
    ['shift_jis', 'text/html; charset=Shift_JIS', link('ア'), 'anchor /%E3%82%A2?q=%83A ア'],
    ['utf-8', 'text/html; charset=windows-1252', `\ufeff${link('é')}`, unicode],
    ['utf-8', 'application/xhtml+xml', `<script src=""/>${link('é')}`, unicode],
    ['utf-16be', 'text/html', `\ufeff${link('é')}`, unicode],
  ] as const;
  for (const [encoding, contentType, html, expected] of cases) {
    expect.soft(await linksOf(iconv.encode(html, encoding), contentType, 5), html).toEqual([expected]);
  }
});

test('says which limits a page ran into', async () => {
  const repeat = (count: number, item: (n: number) => string) =>
    Array.from({ length: count }, (_, n) => item(n)).join('');
  const many = await read(repeat(MAX_IDS_PER_PAGE + 1, (n) => `<a id=${n} href=#${n}></a>`));
  expect([many.links.length, many.doc.ids.length, many.doc.truncated]).toEqual([
    MAX_LINKS_PER_PAGE,
    MAX_IDS_PER_PAGE,
    ['links', 'ids'],
  ]);
  for (const filler of [`<!--${' '.repeat(MAX_PAGE_BYTES)}-->`, '<div>'.repeat(100_000)]) {
    const { doc, links } = await read(`<a href="/first"></a>${filler}<a href="/last"></a>`);
    expect([links.length, doc.truncated]).toEqual([1, ['size']]);
  }
});
