import { article, page, prose } from '../../../fixtures/html.js';
import { expect, test } from '../../support/test.js';
import { scripted } from '../../support/visitor.js';

// The rules from the browser's side: what it takes for content, a loader or a message.

const STYLE = '<style>.spinner { width: 40px; height: 40px; border: 4px solid }</style>';
const TEXT = `<p>${prose('text').join(' ')}</p>`;
const listing = (pages) => ({
  '/': article(
    'Home',
    Object.keys(pages)
      .map((path) => `<a href="${path}">${path}</a>`)
      .join(' '),
  ),
  ...pages,
});

test('healthy look-alikes get no finding', async ({ serve, crawlCli }) => {
  const site = await serve({
    ...listing({
      '/short': page('<p>Closed today.</p>'),
      '/canvas': page('<canvas width="400" height="300"></canvas>'),
      '/form': page('<form><input name="q"></form>'),
      '/shadow': scripted(`document.querySelector('#out').attachShadow({ mode: 'closed' }).innerHTML = '${TEXT}'`),
      '/pane': page(
        `<div style="height: 0; overflow: hidden"><div style="position: fixed; inset: 0">${TEXT}</div></div>`,
      ),
      '/drawer': article('Drawer', '<div style="position: fixed; top: 0; left: 100%">Hello, undefined</div>'),
      '/raw': article('Raw', '<div style="font-family: monospace">alias: null</div>'),
      '/framed': page('<iframe src="/short" width="600" height="300"></iframe>'),
      '/hidden-error': article('Hidden', '<div id="blazor-error-ui" hidden>An unhandled error has occurred.</div>'),
      '/about-errors': page(`<h1>Something went wrong</h1>${TEXT}<pre>TypeError: x is undefined\n{{ name }}</pre>`),
      '/slow': scripted(`show('Loading…'); await fetch('/api/slow'); show('${TEXT}')`),
      '/sliced': scripted(`const { port1, port2 } = new MessageChannel(); const until = Date.now() + 3500;
        port1.onmessage = () => (Date.now() < until ? port2.postMessage(0) : show('${TEXT}')); port2.postMessage(0)`),
      '/retried': scripted(
        `if (!(await fetch('/api/second-time')).ok) await fetch('/api/second-time'); show('${TEXT}')`,
      ),
      '/anonymous': article('Anonymous', `<script>fetch('/api/me').then((response) => response.ok)</script>`),
      '/busy-button': article('Busy', `${STYLE}<button><div class="spinner"></div> Syncing</button>`),
    }),
    '/api/slow': { json: {}, delayMs: 3500 },
    '/api/second-time': (_, __, nthCall) => ({ status: nthCall === 1 ? 503 : 200, json: {} }),
    '/api/me': { status: 401, json: {} },
  });
  const { code, report } = await crawlCli(site.url('/'));
  expect(report.findings.filter(({ severity }) => severity !== 'info')).toEqual([]);
  expect(code).toBe(0);
});

test('each kind of soft failure gets its rule and a screenshot', async ({ serve, crawlCli }) => {
  test.slow();
  const broken = {
    '/blank-page': page('<div style="display: none">Never shown</div>'),
    '/stuck-loading': page(`${STYLE}<h1>Orders</h1><div class="spinner"></div>`),
    '/error-page': page(`<h1>Shop</h1>${TEXT}<b>Fatal error</b>: Uncaught Error in <b>/srv/a.php</b> on line <b>3</b>`),
    '/failed-request': scripted(
      `const out = document.querySelector('#out'); new IntersectionObserver(async ([entry]) =>
        entry.isIntersecting && !(await fetch('/api/reviews')).ok && show('Ei arvosteluja')).observe(out)`,
      `<h1>Jug</h1>${TEXT}<div id="out" style="margin-top: 4000px"></div>`,
    ),
  };
  const site = await serve({
    ...listing(broken),
    '/': article('Home', [...Object.keys(broken), '/soft-404'].map((path) => `<a href="${path}">Open</a>`).join('')),
    '/api/reviews': { status: 500, json: {} },
    '/robots.txt': { status: 404 },
    '*': ({ url }) => page(`<h1>Ukurasa haupo</h1><p>Hatukupata ${url} hapa.</p>`),
  });
  const { code, report } = await crawlCli(site.url('/'), '--timeout', '8');
  const errors = report.findings.filter(({ severity }) => severity === 'error');
  expect(errors.map(({ url }) => url).sort()).toEqual([...Object.keys(broken), '/soft-404'].sort().map(site.url));
  for (const { rule, url, screenshot } of errors) {
    expect(url).toBe(site.url(`/${rule}`));
    expect(screenshot).toMatch(/\.png$/);
  }
  expect(report.pages).toHaveLength(6);
  expect(code).toBe(1);
});
