import { existsSync } from 'node:fs';
import { mkdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { article, PNG } from '../../../fixtures/html.js';
import type { Routes } from '../../../fixtures/server.js';
import type { Finding } from '../../../src/model/report.js';
import { findBrowser } from '../../../src/visit/browser/setup/find.js';
import { expect, test } from '../../support/process.js';
import { runNode } from '../../support/test.js';

const FLAGS = ['--click', '--no-sitemap'];
const SCRIPT = { 'content-type': 'text/javascript' };
const button = (label: string, code: string) => `<button onclick="${code}">${label}</button>`;
const says = (text: string) => `out.textContent = '${text}'`;
const linksTo = (paths: string[]) => paths.map((path) => `<a href="${path}">The ${path.slice(1)}</a>`).join(' ');
const withPages = (pages: Record<string, string>): Routes => ({
  '/': article('Home', linksTo(Object.keys(pages))),
  ...Object.fromEntries(
    Object.entries(pages).map(([path, html]) => [path, article(path, `${html}<div id="out"></div>`)]),
  ),
});
const errorsIn = ({ findings }: { findings: Finding[] }) =>
  findings
    .flatMap(({ severity, rule, url, message }) =>
      severity === 'error' ? `${rule} ${new URL(url).pathname} ${message}` : [],
    )
    .sort();

test('reports each way in which a step breaks, and none that the crawl or a form has caused', async ({
  serve,
  crawlCli,
  cli,
}) => {
  const site = await serve({
    ...withPages({
      '/kayak': `<div role="tab" onclick="window.kayak.weight">Specs</div>
        <details><summary>Sizes</summary>${button('Chart', "import('/chart.js')")}</details>
        ${button('Add to cart', "fetch('/cart?add=' + window.kayak.id)")}
        <img id="photo" src="/1.png" alt="A kayak">${button('Next', "photo.src = photo.src.includes('1.png') ? '/2.png' : '/3.png'")}`,
      '/rivers': `<form action="/find"><input name="q" type="search" aria-label="Rivers"></form>
        <select aria-label="Sort" onchange="fetch('/api/rivers?by=' + this.value)"><option>name<option>length</select>
        <ul><li>Tweed</li></ul>`,
      '/calm': [
        button(
          'Star',
          `out.textContent = 'Loading…'; fetch('/star', { method: 'POST' }); setTimeout(() => { throw new Error('No answer'); }, 500)`,
        ),
        button('Save', `fetch('/save').then(() => ${says('Saved')})`),
        button(
          'Near me',
          'navigator.geolocation.getCurrentPosition(() => {}, () => console.error(new Error(`No place`)))',
        ),
        button('Tides', `fetch('/graphql', { method: 'POST', body: JSON.stringify({ query: '{ tides }' }) })`),
        button('Arm', 'window.isArmed = true'),
        button('Fire', "if (window.isArmed) throw new Error('Left over')"),
        `<form method="post" onsubmit="event.preventDefault(); out.innerHTML = '<p role=alert>Error: unknown code</p>'; throw new Error('unknown code')">
          <input name="code"><button>Redeem</button></form>`,
      ].join(' '),
    }),
    '/1.png': PNG,
    '/2.png': PNG,
    '/graphql': { json: { data: { tides: [] } } },
    '/find': ({ url = '' }) => (url.includes('q=Tweed') ? { status: 500, body: 'No index' } : article('Find')),
    '/api/rivers': { status: 500, json: { error: 'No such column' } },
  });
  const { code, report, out, stdout } = await crawlCli(site.origin, ...FLAGS);
  expect(errorsIn(report)).toEqual([
    expect.stringMatching(/^broken-control \/kayak Pressing the button Add to cart fails: a script threw .*'id'/),
    'broken-control /kayak Pressing the button Chart fails: the script /chart.js failed to load (HTTP 404).',
    'broken-control /kayak Pressing the button Next fails: the picture /3.png failed to load (HTTP 404).',
    expect.stringMatching(/^broken-control \/kayak Pressing the tab Specs fails: a script threw .*'weight'/),
    'broken-control /rivers Choosing "length" in the list Sort fails: GET /api/rivers answered 500.',
    'broken-control /rivers Searching for "Tweed" in the search box Rivers fails: GET /find answered 500.',
  ]);
  expect(code).toBe(1);
  const chart = report.findings.find(({ message }: Finding) => message.includes('Chart'));
  expect(chart.steps).toEqual([`Open ${site.url('/kayak')}`, 'Press the section Sizes', 'Press the button Chart']);
  expect(chart.reproduction).toContain(
    "await page.getByRole('button', { name: 'Chart', exact: true }).first().click();",
  );
  expect(existsSync(join(out, chart.screenshot))).toBe(true);
  const sent = site.requests.filter(({ method, path }) => method === 'POST' || /^\/(cart|save)/.test(path));
  expect(sent.map(({ path }) => path)).toEqual(['/graphql']);
  expect(report.summary.controls).toMatchObject({ found: 14, pressed: 14 });
  expect(stdout).toContain('Found 14 controls and pressed 14');

  const config = join(out, 'ignoring.json');
  await writeFile(config, JSON.stringify({ ignore: [{ request: '/api/rivers' }, { message: 'Add to cart' }] }));
  const formats = ['brief', 'junit', 'sarif', 'github', 'markdown'];
  const outputs = formats.flatMap((format) => ['--format', format, '--output', join(out, format)]);
  expect((await cli(['report', out, '--config', config, ...outputs, '--format', 'terminal'])).stdout).toContain(
    '4 errors, 2 ignored',
  );
  for (const format of formats) expect(await readFile(join(out, format), 'utf8')).toContain('Press the section Sizes');
});

test('a control that no longer does anything needs a baseline, and recheck knows when it is mended @slow', async ({
  serve,
  crawlCli,
  cli,
}) => {
  const pages = (code: string) => ({
    '/': article('Home', `${button('Opening hours', code)}${button('Idle', '')}<div id="out"></div>`),
  });
  const site = await serve(pages(says('From nine to five')));
  const before = await crawlCli(site.origin, ...FLAGS);
  site.routes = pages('');
  const { report, out } = await crawlCli(site.origin, ...FLAGS, '--baseline', join(before.out, 'report.json'));
  expect([errorsIn(before.report), errorsIn(report)]).toEqual([
    [],
    [expect.stringContaining('broken-control / Pressing the button Opening hours fails: the page stays as it was')],
  ]);
  expect((await cli(['recheck', out])).code).toBe(1);
  site.routes = pages(says('From ten to six'));
  expect(await cli(['recheck', out])).toMatchObject({ code: 0, stdout: expect.stringContaining('fixed') });
});

test('a crawl that is killed among its presses is resumed, and its test fails until the control is mended @slow', async ({
  serve,
  start,
  crawlCli,
  dir,
}) => {
  const pages = (code: string) =>
    withPages({ '/dory': `<details><summary>Oars</summary>${button('Length', code)}</details>` });
  const site = await serve(pages("fetch('/length').then(() => window.oar.length)"));
  const out = join(dir, 'report');
  const killed = start(['crawl', site.origin, ...FLAGS, '--out', out]);
  site.routes['/length'] = () => void killed.kill('SIGKILL');
  expect((await killed.ended).signal).toBe('SIGKILL');
  site.routes['/length'] = { json: {} };
  const { report } = await crawlCli(site.origin, ...FLAGS, '--out', out, '--resume');
  expect(errorsIn(report)).toEqual([expect.stringContaining('broken-control /dory Pressing the button Length fails')]);

  await mkdir(join(out, 'node_modules'));
  await symlink(fileURLToPath(new URL('../../..', import.meta.url)), join(out, 'node_modules/rendercrawl'), 'junction');
  const config = { use: { launchOptions: { executablePath: await findBrowser() } }, expect: { timeout: 30_000 } };
  await writeFile(join(out, 'playwright.config.mjs'), `export default ${JSON.stringify(config)}`);
  await writeFile(join(out, 'dory.spec.mjs'), report.findings[0].reproduction as string);
  const run = () => runNode([createRequire(import.meta.url).resolve('@playwright/test/cli'), 'test'], { cwd: out });
  expect(await run()).toMatchObject({ code: 1, stdout: expect.stringContaining("reading 'length'") });
  site.routes = pages(says('Two metres'));
  expect((await run()).code).toBe(0);
});

test('a page that loads well and breaks when its link is clicked', async ({ serve, crawlCli }) => {
  const router = `addEventListener('popstate', () => location.reload());
    addEventListener('click', async (event) => {
      event.preventDefault();
      history.pushState(null, '', event.target.href);
      const main = document.querySelector('main');
      main.textContent = '';
      if (location.pathname === '/crew') window.crew.list();
      main.innerHTML = /<main>(.*)<.main>/s.exec(await (await fetch(location.href)).text())[1];
    });`;
  const shell = (title: string) => article(title, `${linksTo(['/boats', '/crew'])}<script src="/router.js"></script>`);
  const site = await serve({
    '/': shell('Home'),
    '/boats': shell('Boats'),
    '/crew': shell('Crew'),
    '/router.js': { headers: SCRIPT, body: router },
  });
  const { report } = await crawlCli(site.origin, ...FLAGS);
  expect(errorsIn(report)).toEqual([
    expect.stringMatching(
      /^broken-in-app \/crew It loads well, but not when reached by its link on \/: a script threw .* stayed blank/,
    ),
  ]);
  expect(report.findings[0].source.file).toBe(site.url('/router.js'));
});
