import { transformSync } from 'esbuild';
import { article, page, prose } from '../../../fixtures/html.js';
import { expect, test } from '../../support/browser.js';
import { scripted } from '../../support/visitor.js';

// From a fault in the browser to its finding, in one crawl.

const TEXT = `<p>${prose('text').join(' ')}</p>`;
const CHAPTERS = ['/manual/clay', '/manual/glaze', '/manual/kiln'];
const WIDGET = transformSync('const rows: any = null;\n\ntry { rows.sort() } catch (error) { console.error(error) }', {
  loader: 'ts',
  minify: true,
  sourcemap: 'inline',
  sourcefile: '../src/widget.ts',
});

/** It draws its own file, and then a search index reads every chapter's. */
const CHAPTER = scripted(`const own = await fetch(location.pathname + '.md');
  show(own.ok ? await own.text() : 'Hali ' + own.status);
  for (const path of ${JSON.stringify(CHAPTERS)}) fetch(path + '.md').then((file) => file.ok && file.text())`);

/** Its server answers an endpoint that it lacks with the page itself. */
const PROBING = article('Probing', `<script>fetch('/api/licence').then((one) => one.json()).catch(() => {})</script>`);

const PAGES = {
  ...Object.fromEntries(CHAPTERS.map((path) => [path, CHAPTER])),
  '/widget': article('Widget', '<script src="/widget.js"></script>'),
  '/quiet': article('Quiet', `<script>fetch('/api/related').then((answer) => answer.ok && answer.json())</script>`),
  '/notice': scripted(
    `try { JSON.parse(await (await fetch('/orders.php', { headers: { accept: 'application/json' } })).text()) }
    catch { document.querySelector('dialog').showModal() }`,
    `<h1>Orders</h1>${TEXT}<dialog>An error occurred.</dialog>`,
  ),
  '/probing': PROBING,
  '/framed': page('<iframe src="/stage" style="width: 100%; height: 90vh"></iframe>'),
};

test('each fault gives one finding, at the page that it breaks or at its endpoint', async ({
  serve,
  crawlCli,
  page: viewer,
}) => {
  const links = Object.keys(PAGES).map((path) => `<a href="${path}">Open</a>`);
  const site = await serve({
    '/': article('Home', links.join(' ')),
    ...PAGES,
    '/manual/clay.md': `<h1>Clay</h1><p>${prose('clay')}</p>`,
    '/manual/glaze.md': { status: 503, body: '' },
    '/manual/kiln.md': '<h1>Kiln</h1><p>Fire it twice.</p>',
    '/widget.js': { headers: { 'content-type': 'text/javascript' }, body: WIDGET.code },
    '/api/licence': PROBING,
    '/api/related': { status: 500, json: {} },
    '/orders.php': '<b>Notice</b>: Undefined index<br>{"open":3}',
    '/stage': scripted(`if (parent === window) show('${TEXT}'); else show('<h1>Something went wrong</h1>')`),
  });
  const { code, report, stdout, out } = await crawlCli(site.url('/'), '--timeout', '4');
  const found = (rule) => report.findings.find((finding) => finding.rule === rule);
  const errors = report.findings.filter(({ severity }) => severity === 'error');
  expect(errors.map(({ rule, url }) => `${rule} ${new URL(url).pathname}`).sort()).toEqual([
    'broken-endpoint /api/related',
    'error-page /framed',
    'failed-request /manual/glaze',
    'failed-request /notice',
  ]);
  expect(code).toBe(1);
  expect(report.findings.filter(({ url }) => url === site.url('/probing'))).toMatchObject([{ severity: 'warning' }]);
  expect(found('logged-error')).toMatchObject({ severity: 'warning', source: { file: 'src/widget.ts', line: 3 } });
  expect(found('broken-endpoint')).toMatchObject({ referrers: [site.url('/quiet')], screenshot: expect.any(String) });
  expect(stdout).toMatch(/called from +\S+\/quiet/);

  await viewer.goto(`file://${out}/index.html`);
  const card = viewer.locator('.cause', { hasText: '/api/related' });
  await card.evaluate((details) => details.setAttribute('open', ''));
  await expect(card).toContainText('No damage was seen: the page shows no sign of this fault.');
});
