import { article } from '../../../../fixtures/html.js';
import { installedBrowsers, isHeadlessShell } from '../../../../src/visit/browser/setup/find.js';
import { expect, test } from '../../../support/visitor.js';

const installed = [...installedBrowsers()];
const BROWSERS = {
  'the headless shell': installed.find(isHeadlessShell),
  'the full browser': installed.find((path) => !isHeadlessShell(path)),
};
const rulesFor = (name: string) =>
  JSON.stringify({ prefetch: [{ urls: [`/${name}/prefetch`] }], prerender: [{ urls: [`/${name}/prerender`] }] });

const EAGER = `<script type="speculationrules">${rulesFor('inline')}</script>
  <link rel="prefetch" href="/link/prefetch"><link rel="prerender" href="/link/prerender">
  <a id="blank" target="_blank" href="/window/blank">One</a><a id="named" target="side" href="/window/named">Two</a>
  <form id="form" target="_blank" method="post" action="/window/form"></form>
  <iframe src="/frame"></iframe><div id="out"></div>
  <script>
    const open = () => { blank.click(); named.click(); form.submit(); };
    open();
    setTimeout(open, 300);
    fetch('/slow').then(() => { out.textContent = 'Done'; });
  </script>`;

for (const [name, browser] of Object.entries(BROWSERS)) {
  test(`${name} prefetches nothing and opens no window`, async ({ serve, visitorWith }) => {
    test.skip(browser === undefined, 'It is not installed');
    const site = await serve({
      '/': {
        body: article('Eager', EAGER),
        headers: { 'speculation-rules': '"/rules"', link: '</header/link>; rel=prefetch' },
      },
      '/rules': { body: rulesFor('header'), headers: { 'content-type': 'application/speculationrules+json' } },
      '/frame': article('Frame', `<script>window.open('/window/frame')</script>`),
      '/slow': { json: {}, delayMs: 700 },
    });
    const { visit } = await (await visitorWith({ browser, timeout: 30 })).visit({ url: site.url('/') });
    const paths = site.requests.map(({ path }) => path).filter((path) => path !== '/favicon.ico');
    expect([...new Set(paths)].sort()).toEqual(['/', '/frame', '/rules', '/slow']);
    expect(visit.render?.failedAssets).toEqual([]);
  });
}

test("a router's prefetch of an action is held back when signed in", async ({ serve, visitorWith }) => {
  const script = `for (const path of ['/logout', '/orders']) fetch(path, { headers: { 'next-router-prefetch': '1' } });
    fetch('/slow').then((answer) => answer.json())`;
  const site = await serve({ '/': article('Home', `<script>${script}</script>`), '*': { json: {}, delayMs: 200 } });
  await (await visitorWith({ header: ['Cookie: sid=1'], timeout: 30 })).visit({ url: site.url('/') });
  expect(site.requests.map(({ path }) => path).sort()).toEqual(['/', '/orders', '/slow']);
});
