import { article, page } from '../../../fixtures/html.js';
import { crawl } from '../../../src/index.js';
import { asked, crawled, expect, pathOf, skipped, test } from '../support.js';

const QUICK = { sitemap: false, screenshots: 'none', timeout: 4 } as const;
const anchors = (...hrefs: string[]) => hrefs.map((href) => `<a href="${href}">${href}</a>`).join(' ');

const BOARD = page(
  `<nav>${anchors('#arrivals', '#tides', '#berths', '#logout', '/rules#mooring')}</nav><div></div>
  <a href="#help" onclick="return false">Help</a><script>
    const screens = {
      arrivals: 'Three ferries and a dredger are expected before the evening.',
      tides: 'High water is late tonight, and the sill opens two hours before it.',
      pilots: 'Pilots board at the fairway buoy, whatever the weather may be.',
    };
    function draw() {
      const name = location.hash.slice(1) || 'arrivals';
      if (name === 'logout') fetch('/signed-out');
      document.querySelector('main div').innerHTML = '';
      document.querySelector('main div').innerHTML = '<h1>' + name + '</h1><p>' + screens[name].trim() + '</p><p>' + Date.now() + '</p>';
    }
    addEventListener('hashchange', draw);
    draw();
  </script>`,
);

test('a fragment is a page if it draws other content, however it is spelled', async ({ serve, out }) => {
  const site = await serve({
    '/': article('Port', anchors('/board#pilots')),
    '/board': BOARD,
    '/rules': article(
      'Rules',
      `<h2 id="mooring">Mooring</h2>${anchors('#mooring', '#fees')}<script>onhashchange = () => {}</script>
      <div hidden>Was this of use? ${anchors('#yes', '#no')}</div>`,
    ),
  });
  const report = await crawl(site.origin, { ...QUICK, out });
  expect(crawled(report).sort()).toEqual(['/', '/board', '/board#berths', '/board#pilots', '/board#tides', '/rules']);
  const found = report.findings.filter(({ severity }) => severity !== 'info');
  expect(found.map(({ url, severity }) => [pathOf(url), severity])).toEqual([
    ['/board#berths', 'error'],
    ['/rules#fees', 'warning'],
  ]);
  expect(skipped(report)).toEqual({ '/board#logout': 'unsafe' });
  expect(asked(site, '/signed-out')).toEqual([]);

  const starts = await crawl([site.url('/board#tides'), site.url('/rules#mooring')], { ...QUICK, out, maxDepth: 0 });
  expect(crawled(starts)).toEqual(['/board#tides', '/rules']);

  const limited = await crawl(site.url('/board'), { ...QUICK, out, maxPages: 1 });
  expect([skipped(limited)['/board#tides'], limited.findings]).toEqual(['max-pages', []]);
});

test('a dialog that every page opens by its fragment is one page', async ({ serve, out }) => {
  const paths = ['/', '/ropes', '/buoys'];
  const script = `<dialog></dialog><script>
    const texts = { '#/join': 'Join the club for news of our sales.', '#/notes': 'Notes on ' + document.title };
    if (location.hash) Object.assign(document.querySelector('dialog'), { textContent: texts[location.hash] }).showModal();
  </script>`;
  const site = await serve({ '/*': ({ url = '' }) => article(url, anchors(...paths, '#/join', '#/notes') + script) });
  const report = await crawl(site.origin, { ...QUICK, out });
  expect(crawled(report).sort()).toEqual([...paths, '/#/join', ...paths.map((path) => `${path}#/notes`)].sort());
  expect(report.findings).toEqual([]);
});

test('a crawl that ends early among controls says so, and tabs that switch a panel are no routes', async ({
  serve,
  out,
}) => {
  const site = await serve({
    '/icons': article(
      'Chandlery',
      `${'<div class="icon" style="width: 20px; height: 20px"></div>'.repeat(3)}
      <script>for (const icon of document.querySelectorAll('.icon')) icon.addEventListener('click', () => {})</script>`,
    ),
    '/tabs': article(
      'Paint',
      `<div role="tablist"><button role="tab" aria-selected="true">Hull</button><button role="tab">Deck</button></div>
      <div role="tabpanel">Two coats.</div><div role="tabpanel" hidden>One coat.</div>`,
    ),
  });
  const noticesAt = async (path: string) => (await crawl(site.url(path), { ...QUICK, out })).notices.join();
  expect(await noticesAt('/icons')).toMatch(/saw little: 1 page, with 3 controls.*--click/);
  expect(await noticesAt('/tabs')).not.toContain('--click');
});

test('a body that a dialog has left pinned is still scrolled', async ({ serve, out }) => {
  const site = await serve({
    '/': article(
      'Log book',
      `<style>body { position: fixed; inset: 0; overflow: hidden }</style><div style="height: 3000px"></div><script>
        addEventListener('scroll', () => {
          if (scrollY > 1000 && !document.links.length) document.body.insertAdjacentHTML('beforeend', '<a href="/older">Older</a>');
        });
      </script>`,
    ),
    '/older': article('Older'),
  });
  expect(crawled(await crawl(site.origin, { ...QUICK, out }))).toContain('/older');
});
