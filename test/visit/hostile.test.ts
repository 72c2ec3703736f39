import { article } from '../../fixtures/html.js';
import { asked } from '../crawl/support.js';
import { dripping, FOREVER, running, verdictsOf, withBystanders } from '../support/hostile.js';
import { expect, test } from '../support/test.js';

test('a page that never yields is hung, and its neighbours are fine @slow', async ({ serve, crawlCli }) => {
  const hung = {
    '/loading': running(FOREVER),
    '/timer': running(`onload = () => setTimeout(() => { ${FOREVER} }, 300)`),
    '/frame': article('Framed', `<iframe srcdoc="<script>${FOREVER}</script>"></iframe>`),
  };
  const site = await serve(withBystanders(hung));
  const { report } = await crawlCli(site.url('/'), '--timeout', '4', '--concurrency', '3');
  expect(verdictsOf(report)).toEqual({ '/loading': 'page-hung', '/timer': 'page-hung', '/frame': 'page-hung' });
  expect(Object.keys(hung).map((path) => asked(site, path).length)).toEqual([2, 2, 2]);
});

test('what a page leaves behind does not reach the next page of its tab @slow', async ({ serve, crawlCli }) => {
  const worker = `onfetch = (event) => event.respondWith(new Response('Taken over', { status: 500 }));
    oninstall = () => skipWaiting();`;
  const pages = {
    '/unload': running(`onpagehide = () => { ${FOREVER} }`),
    '/dialogs': running(`for (let n = 0; n < 5000; n++) alert(confirm(prompt())); setInterval(alert);
      onbeforeunload = (event) => event.preventDefault()`),
    '/pop-ups': running(
      `for (let n = 0; n < 50; n++) { open('/after/pop-up'); document.links[0].click() }`,
      '<a href="/after/pop-up" target="_blank">Offer</a>',
    ),
    '/closing': running('close()'),
    '/download': running(
      `document.links[0].click(); location = '/endless.zip'`,
      '<a href="/endless.zip" download>Zip</a>',
    ),
    '/worker': running(`navigator.serviceWorker.register('/sw.js'); new Worker('/busy.js')`),
    '/framed-worker': article('Framed', '<iframe src="/after/frame"></iframe>'),
    '/reloading': running('location.reload()'),
  };
  const script = (body: string) => ({ headers: { 'content-type': 'text/javascript' }, body });
  const assets = {
    '/sw.js': script(worker),
    '/after/frame': running(`navigator.serviceWorker.register('/sw.js')`),
    '/busy.js': script(FOREVER),
    '/endless.zip': dripping('application/zip', 'PK', 'more'),
  };
  const site = await serve(withBystanders(pages, assets));
  const { report } = await crawlCli(site.url('/'), '--timeout', '5', '--concurrency', '1');
  // A visitor would meet the worker, and is warned of it. The crawl's own loads must not.
  report.findings = report.findings.filter(({ rule }) => rule !== 'worker-takeover');
  expect(verdictsOf(report)).toEqual({ '/reloading': 'redirect-loop' });
});

test('a page that replaces built-ins is read or unverified, and its links are followed @slow', async ({
  serve,
  crawlCli,
}) => {
  const interceptReading = (then: string) =>
    `Object.defineProperty(Object.prototype, 'then', { get() { if ('rejectedAssets' in this) return ${then} } })`;
  const readable = [
    'JSON = Promise = Map = Set = URL = setTimeout = fetch = MutationObserver = null',
    'JSON.stringify = JSON.parse = performance.now = () => 0',
    'Array.prototype.toJSON = () => "[]"',
  ];
  const unreadable = [
    'Array.prototype.map = Array.prototype.filter = null',
    `Document.prototype.querySelectorAll = () => { throw new Error("'a' is not a valid selector") }`,
    interceptReading('(resolve) => resolve({ links: 7 })'),
    interceptReading('() => {}'),
  ];
  const scripts = [...readable, ...unreadable];
  const links = (index: number) => `<a href="/after/link-${index}">On</a><a href="http://[no">Nowhere</a>`;
  const site = await serve(
    withBystanders(Object.fromEntries(scripts.map((script, index) => [`/${index}`, running(script, links(index))]))),
  );
  const { code, report } = await crawlCli(site.url('/'), '--timeout', '5');
  const unverified = unreadable.map((_, index) => [`/${readable.length + index}`, 'unverified-link']);
  expect([code, verdictsOf(report)]).toEqual([0, Object.fromEntries(unverified)]);
  expect(scripts.filter((_, index) => asked(site, `/after/link-${index}`).length === 0)).toEqual([]);
});
