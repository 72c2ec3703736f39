import { mkdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { mergeTests } from '@playwright/test';
import { article, page as html, prose } from '../../fixtures/html.js';
import { expect, test as healthTest } from '../../src/testing/index.js';
import { findBrowser } from '../../src/visit/browser/setup/find.js';
import { test as browserTest } from '../support/browser.js';
import { runNode } from '../support/test.js';

const test = mergeTests(browserTest, healthTest);

const TEXT = `<p>${prose('text').join(' ')}</p>`;
const PATIENT = { timeout: 30_000 };

/** Like most routers, it loads a route's data before it changes the address. */
const APP = html(`<nav><a href="/good">Good</a> <a href="/bad">Bad</a></nav><div id="out"></div><script>
  async function open(path, push) {
    const response = await fetch('/api' + path);
    if (push) history.pushState(null, '', path);
    out.innerHTML = response.ok ? '${TEXT}' : '<p role="alert">Something went wrong.</p>';
    if (!response.ok) throw new Error('no data for ' + path);
  }
  for (const link of document.querySelectorAll('a')) link.onclick = () => (open(link.pathname, true), false);
  open(location.pathname);
</script>`);
const ROUTES = { '/good': APP, '/bad': APP, '/api/good': { json: [1] }, '/api/bad': { status: 500, delayMs: 200 } };

test('each route of an application gets a verdict of its own', async ({ page, serve }) => {
  await page.goto((await serve(ROUTES)).url('/good'));
  await expect(page).toBeHealthy(PATIENT);
  await page.getByRole('link', { name: 'Bad' }).click();
  await expect(expect(page).toBeHealthy(PATIENT)).rejects.toThrow(/failed-request: GET \/api\/bad answered 500/);
  await expect(page).not.toBeHealthy(PATIENT);
  await page.getByRole('link', { name: 'Good' }).click();
  await expect(page).toBeHealthy({ ...PATIENT, failOn: 'warning' });
  await expect(expect(page).not.toBeHealthy(PATIENT)).rejects.toThrow('/good is healthy');
});

test('a failure that a click causes without a navigation counts', async ({ page, serve }) => {
  const script = `setTimeout(() => fetch('/api/bad').then(() => (out.innerHTML = '<p role=alert>Could not load orders.</p>')), 300)`;
  await page.goto(
    (
      await serve({
        ...ROUTES,
        '/': article('Orders', `<button onclick="${script}">More</button><div id="out"></div>`),
      })
    ).url('/'),
  );
  await expect(page).toBeHealthy(PATIENT);
  await page.getByRole('button').click();
  await expect(expect(page).toBeHealthy(PATIENT)).rejects.toThrow('failed-request');
});

test('a click that throws fails, although the same exception on loading only warns', async ({ page, serve }) => {
  const script = `function add() { window.cart.push(1); } setTimeout(add)`;
  const site = await serve({ '/': article('Shop', `<button onclick="add()">Add</button><script>${script}</script>`) });
  await page.goto(site.url('/'));
  await expect(page).toBeHealthy(PATIENT);
  await page.getByRole('button').click();
  await expect(expect(page).toBeHealthy(PATIENT)).rejects.toThrow(/error uncaught-exception: .*reading 'push'/);
  await expect(page).toBeHealthy({ ...PATIENT, rules: { 'uncaught-exception': 'warning' } });
});

test('error statuses, broken images and blank pages fail', async ({ page, serve }) => {
  const site = await serve({
    '/image': article('Image', '<img src="/gone.png" alt="Gone">'),
    '/private': { status: 403, body: article('Private') },
    '/blank': html(''),
  });
  const expected = { '/missing': 'broken-link', '/private': '403', '/image': 'error broken-resource' };
  for (const [path, text] of Object.entries(expected)) {
    await page.goto(site.url(path));
    await expect(expect(page).toBeHealthy(PATIENT)).rejects.toThrow(text);
  }
  const [popUp] = await Promise.all([page.waitForEvent('popup'), page.evaluate(`void open('/missing')`)]);
  await expect(expect(popUp).toBeHealthy(PATIENT)).rejects.toThrow('broken-link');
  await page.goto(site.url('/blank'));
  await expect(expect(page).toBeHealthy({ timeout: 500 })).rejects.toThrow('blank-page');
});

test.describe('settings', () => {
  test.use({ rendercrawl: { ignore: [{ request: '/gone.png' }] } });

  test('those of the fixture and of the assertion add up', async ({ page, serve }) => {
    const site = await serve({ '/': article('Images', '<img src="/gone.png" alt="a"><img src="/lost.png" alt="b">') });
    await page.goto(site.url('/'));
    await expect(page).not.toBeHealthy(PATIENT);
    await expect(page).toBeHealthy({ ...PATIENT, ignore: [{ request: '/lost.png' }] });
    await expect(page).toBeHealthy({ ...PATIENT, rules: { 'broken-resource': 'warning' } });
    await expect(expect(page).toBeHealthy({ rule: {} })).rejects.toThrow('Did you mean "rules"?');
  });
});

test('the page goes on as if nobody had looked', async ({ page, context, serve }) => {
  const site = await serve({
    '/': article(
      'Tall',
      `<div style="height: 5000px"></div><img src="/gone.png" alt="Gone">
      <button onclick="window.open('/other')">Open</button><button onclick="location = '/other'">Leave</button>
      <script>
        addEventListener('scroll', () => {});
        const setAt = performance.now();
        setTimeout(() => (window.waitedMs = performance.now() - setAt), 2000);
        setInterval(() => (window.ticks = (window.ticks ?? 0) + 1), 50);
      </script>`,
    ),
    '/other': article('Other'),
    '/worker.js': { body: '', headers: { 'content-type': 'text/javascript' } },
  });
  await page.goto(site.url('/'));
  await page.evaluate('scrollTo(0, 700)');
  const markup = await page.content();
  await expect(expect(page).toBeHealthy(PATIENT)).rejects.toThrow('broken-resource');

  expect(await page.evaluate('scrollY')).toBe(700);
  expect(await page.evaluate('window.waitedMs')).toBeGreaterThan(1990);
  expect(await page.content()).toBe(markup);
  await page.waitForFunction(`window.ticks > ${await page.evaluate('window.ticks ?? 0')}`);
  expect(await page.evaluate(`navigator.serviceWorker.register('/worker.js').then(({ scope }) => scope)`)).toBe(
    site.url('/'),
  );
  const [popUp] = await Promise.all([context.waitForEvent('page'), page.getByText('Open', { exact: true }).click()]);
  await expect(popUp).toBeHealthy(PATIENT);
  await page.getByText('Leave', { exact: true }).click();
  await expect(page).toBeHealthy(PATIENT);
  await expect(page).toHaveURL(site.url('/other'));
});

test('it works under a fake clock', async ({ page, serve }) => {
  await page.clock.install();
  await page.goto((await serve(ROUTES)).url('/good'));
  await page.clock.pauseAt(Date.now() + 600_000);
  await expect(page).toBeHealthy({ timeout: 3000 });
});

test('a page that cannot be judged is an error, with or without .not', async ({ page, browser }) => {
  await expect(expect(page).not.toBeHealthy({ timeout: 100 })).rejects.toThrow('this one is at about:blank');
  const unwatched = await browser.newPage();
  await expect(expect(unwatched).toBeHealthy()).rejects.toThrow('needs a watched Page');
  await unwatched.close();
});

test("a user's project imports it, and finds the evidence attached to its failure", async ({ dir, serve }) => {
  const site = await serve(ROUTES);
  await mkdir(join(dir, 'node_modules'));
  await symlink(fileURLToPath(new URL('../..', import.meta.url)), join(dir, 'node_modules/rendercrawl'), 'junction');
  const use = { launchOptions: { executablePath: await findBrowser() } };
  const config = { use, timeout: 100_000, reporter: [['json', { outputFile: 'result.json' }]] };
  await writeFile(join(dir, 'playwright.config.mjs'), `export default ${JSON.stringify(config)}`);
  await writeFile(
    join(dir, 'shop.spec.mjs'),
    `import { expect, test } from 'rendercrawl/test';
    test('shop', async ({ page }) => {
      await page.goto('${site.url('/bad')}');
      await expect(page).toBeHealthy({ timeout: 30000 });
    });`,
  );
  const runner = createRequire(import.meta.url).resolve('@playwright/test/cli');
  expect((await runNode([runner, 'test'], { cwd: dir })).code).toBe(1);

  const [result] = JSON.parse(await readFile(join(dir, 'result.json'), 'utf8')).suites[0].specs[0].tests[0].results;
  const attached = (name) => Buffer.from(result.attachments.find((one) => one.name === name).body, 'base64');
  expect(result.error.message).toContain('/bad is not healthy');
  expect(JSON.parse(attached('rendercrawl-findings'))[0].evidence.request.status).toBe(500);
  expect(attached('rendercrawl-screenshot').toString('latin1', 1, 4)).toBe('PNG');
});
