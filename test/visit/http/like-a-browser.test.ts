import iconv from 'iconv-lite';
// The browser's visitor loads the bundle that the build puts beside it.
import { createBrowserVisitor } from '../../../dist/visit/browser/browser-visitor.js';
import type { Outcome } from '../../../src/model/visit.js';
import { optionsSchema } from '../../../src/options/schema.js';
import { loadAccess } from '../../../src/visit/access.js';
import { createHttpVisitor } from '../../../src/visit/http/http-visitor.js';
import { ALLOW_ALL, expect, test } from '../../support/input.js';

const PAGE = `<!doctype html><html lang="en"><title>One &amp; two</title><base href="/docs/">
  <link rel="canonical" href="one"><link rel="alternate" hreflang="fr" href="/fr"><link rel="stylesheet" href="s.css">
  <header><a href="/"><img src="logo.png" alt="Home"></a></header>
  <main><h1 id="top">One <i>and</i> t<b>wo</b></h1><div class="breadcrumb">Docs</div>
    <p>See <a href="b?x=1&y=2#é" name="here">the\n next page</a><p hidden>Not <a href="hidden">yet</a></p>
    <ul><li><a href="/out" data-method="post" title="Leave"></a><li>Second</ul><pre>let <b>a</b> = 1</pre>
    <svg><title>Icon</title><a href="/svg"><text>Drawn</text></a></svg>
    <form action="send" method="post"><input type="password"><button formaction="draft">Save</button></form>
    <form action="find"><input name="q"></form><form action="start" name="go"><button>Start</button></form>
    <noscript><a href="/no-script">Plain</a></noscript><template><a id="no" href="/template">Later</a></template>
  </main><footer>Small print</footer>`;

function legacy(encoding: string, word: string) {
  const html = `<meta charset="${encoding}"><title>${word}</title><p>A page with <a href="/${word}/?q=${word}&#9731;#${word}">${word}</a>`;
  return { body: iconv.encode(html, encoding), headers: { 'content-type': 'text/html' } };
}

function factsOf({ visit, links }: Outcome) {
  const sorted = links.map(({ loaded: _, unseen: __, ...link }) => link).sort((a, b) => a.url.localeCompare(b.url));
  return { doc: visit.doc, links: sorted };
}

test('a page without scripts reads the same with and without a browser', async ({ serve, client }) => {
  const pages = {
    '/': PAGE,
    '/western': legacy('iso-8859-1', 'né'),
    '/russian': legacy('windows-1251', 'мир'),
    '/japanese': legacy('shift_jis', 'アイ表'),
  };
  const site = await serve(pages);
  const options = optionsSchema.parse({});
  const access = await loadAccess(options, { isTrusted: () => true, startUrls: [] });
  const browser = await createBrowserVisitor({ options, access, isOwn: () => true, notice() {} }, ALLOW_ALL);
  try {
    for (const url of Object.keys(pages).map(site.url)) {
      const plain = await createHttpVisitor(client, ALLOW_ALL).visit({ url });
      expect.soft(factsOf(plain), url).toEqual(factsOf(await browser.visit({ url })));
    }
  } finally {
    await browser.close();
  }
});
