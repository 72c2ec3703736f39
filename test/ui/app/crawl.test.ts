import { article, page as framed } from '../../../fixtures/html.js';
import { CRAWL, download, expect, expectAccessible, startServer, test } from './support.js';

const button = (page, name) => page.getByRole('button', { name, exact: true });

async function startWithoutBrowser(page, server, url) {
  await page.goto(`${server}/?url=${encodeURIComponent(url)}`);
  await page.getByRole('switch', { name: 'Open pages in a browser' }).uncheck();
  await button(page, 'Start crawl').click();
}

test('the form shows each error beside its field, and survives a reload', async ({ page, server }) => {
  await page.goto(server);
  await page.getByLabel('Max pages').fill('0');
  await page.getByLabel('Concurrency').fill('many');
  await button(page, 'Add a limit').click();
  await button(page, 'Add a limit').click();
  await page.getByLabel('Pages below path 2').fill('3');
  await button(page, 'Dark theme').click();
  await page.reload();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  await button(page, 'Start crawl').click();

  await expect(page.getByLabel('Start URL')).toBeFocused();
  await expect(page.getByLabel('Start URL')).toHaveAccessibleDescription(/Enter the address/);
  await expect(page.getByLabel('Max pages')).toHaveAccessibleDescription('It must be at least 1.');
  await expect(page.getByLabel('Concurrency')).toHaveAccessibleDescription('It must be a whole number.');
  await expect(page.getByLabel('Path 2', { exact: true })).toHaveAccessibleDescription(/Enter a path/);
  await expect(page.getByRole('alert')).toHaveCount(4);
  await page.evaluate('delete document.documentElement.dataset.theme');
  await expectAccessible(page);

  await page.getByLabel('Max pages').fill('5');
  await page.getByLabel('Concurrency').fill('');
  await button(page, 'Remove limit 2').click();
  await page.getByLabel('Start URL').fill('ftp://127.0.0.1/');
  await expect(page.getByRole('alert')).toHaveCount(0);
  await page.keyboard.press('Enter');
  await expect(page.getByLabel('Start URL')).toHaveAccessibleDescription(/http/);
});

test('a crawl shows what it finds as it runs, also after a reload, then its report', async ({
  page,
  server,
  serve,
}) => {
  let release = () => {};
  const held = new Promise((resolve) => {
    release = resolve;
  });
  const site = await serve({
    '/': article('Home', '<a href="/stock">Stock</a> <a href="/slow">Slow</a> <a href="/admin">Admin</a>'),
    // A 5xx would be confirmed only once the slow page is done.
    '/stock': { status: 404, body: framed('<h1>No such shelf</h1>') },
    '/slow': () => held.then(() => article('Slow')),
  });
  await page.goto(server);
  await page.getByLabel('Start URL').fill(site.url('/'));
  await page.getByLabel('Exclude paths').fill('/admin');
  await page.getByLabel('Concurrency').fill('3');
  await page.getByLabel('Page timeout').fill('100000');
  await button(page, 'Start crawl').click();

  const shot = page.getByRole('img', { name: 'Screenshot of /stock' });
  await expect(shot).toBeVisible(CRAWL);
  await page.reload();
  await expect.poll(() => shot.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  await expect(page.getByRole('progressbar')).toHaveAttribute('aria-valuetext', '2 of 3 known URLs');
  await expectAccessible(page);
  release();

  await expect(page.getByRole('heading', { level: 1 })).toHaveText('1 error to fix', CRAWL);
  expect(await download(page, 'Download TXT')).toContain(`${site.url('/stock')} [404]`);
  expect(await download(page, 'Download CSV')).toMatch(/^\ufeff?originalUrl,referrerPage/);
  expect(JSON.parse(await download(page, 'Download JSON')).summary).toMatchObject({ errors: 1, rendered: true });
  expect(site.requests.map(({ path }) => path)).not.toContain('/admin');
  await page.getByRole('link', { name: 'Gallery' }).click();
  await page.reload();
  await expect.poll(() => shot.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
});

test('robots.txt can be ignored, Cancel keeps what was found, and Resume goes on @slow', async ({
  page,
  server,
  serve,
}) => {
  const site = await serve({
    '/robots.txt': { body: 'User-agent: *\nDisallow: /', headers: { 'content-type': 'text/plain' } },
    '/': article('Home', '<a href="/gone">Gone</a> <a href="/late">Late</a>'),
    '/late': () => undefined,
  });
  await startWithoutBrowser(page, server, site.url('/'));
  await expect(page.getByRole('alert')).toContainText('turn on "Ignore robots.txt"', CRAWL);
  await button(page, 'Reuse these settings').click();
  await page.getByRole('switch', { name: 'Ignore robots.txt' }).check();
  await button(page, 'Start crawl').click();
  await expect(page.getByRole('heading', { name: '/gone' })).toBeVisible(CRAWL);

  // As when the crawl ends because its server stops.
  await page.route('**/viewer', (route) => route.abort(), { times: 1 });
  await button(page, 'Cancel').click();
  await expect(page.getByText('Incomplete: it was interrupted')).toBeVisible(CRAWL);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('1 error to fix');
  await expect(page.getByRole('main')).not.toContainText('--');

  site.routes['/late'] = { status: 404 };
  await button(page, 'Resume').click();
  await expect(page.getByRole('heading', { level: 1 })).toContainText('2 errors to fix', CRAWL);
  expect(site.requests.filter(({ path }) => path === '/')).toHaveLength(1);
});

test('a crawl that is watched while its server restarts can be resumed @slow', async ({ page, serve, dir }) => {
  const site = await serve({
    '/': article('Home', '<a href="/gone">Gone</a> <a href="/late">Late</a>'),
    '/late': () => undefined,
  });
  let server = await startServer({}, dir);
  try {
    await startWithoutBrowser(page, server.origin, site.url('/'));
    await expect(page.getByRole('heading', { name: '/gone' })).toBeVisible(CRAWL);
    await server.stop();
    server = await startServer({ PORT: new URL(server.origin).port }, dir);
    site.routes['/late'] = { status: 404 };
    await button(page, 'Resume').click(CRAWL);
    await expect(page.getByRole('heading', { level: 1 })).toContainText('2 errors to fix', CRAWL);
  } finally {
    await server.stop();
  }
});

test('an ignore entry can be pasted into the form, and its page is then marked', async ({ page, server, serve }) => {
  const site = await serve({ '/': article('Home', '<a href="/gone">Gone</a>') });
  await startWithoutBrowser(page, server, site.url('/'));
  const entry = await page.locator('.copyable code').textContent(CRAWL);
  await button(page, 'Reuse these settings').click();
  await page.getByText('Device, ignored findings').click();
  await page.getByLabel('Ignore findings').fill(entry);
  await button(page, 'Start crawl').click();
  await expect(page.getByRole('heading', { level: 1 })).toContainText('Nothing but 1 ignored finding', CRAWL);
  await page.getByRole('link', { name: 'Pages' }).click();
  await expect(page.getByRole('row', { name: '/gone' })).toContainText('Ignored');

  await fetch(`${server}/api/crawl/${page.url().split('/').at(-2)}`, { method: 'DELETE' });
  await button(page, 'Download CSV').click();
  await expect(page.getByRole('alert')).toContainText('may have been deleted');
});

test('earlier crawls can be compared and deleted @slow', async ({ page, server, serve }) => {
  const site = await serve({ '/': article('Home', '<a href="/a">A</a> <a href="/b">B</a>'), '/b': article('Bees') });
  await startWithoutBrowser(page, server, site.url('/'));
  await button(page, 'Reuse these settings').click(CRAWL);
  const { '/': home } = site.routes;
  site.routes = { '/': home, '/a': article('Apples') };
  await button(page, 'Start crawl').click();
  await expect(button(page, 'Reuse these settings')).toBeVisible(CRAWL);
  const secondReport = page.url();

  await page.getByRole('link', { name: 'History' }).click();
  await page.getByLabel('Search crawls').fill(site.url('/'));
  await expect(page.getByRole('checkbox')).toHaveCount(2);
  for (const box of await page.getByRole('checkbox').all()) await box.check();
  await expectAccessible(page);
  await button(page, 'Compare').click();
  await expect(page.locator('.baseline')).toContainText(/1 new.*1 fixed/);
  await expect(page.locator('.cause')).toContainText('/b');
  expect(JSON.parse(await download(page, 'Download JSON')).baseline).toMatchObject({ new: 1, fixed: [{}] });

  await page.getByRole('link', { name: 'History' }).click();
  await page.getByLabel('Search crawls').fill(site.url('/'));
  await button(page, /^Delete /)
    .first()
    .click();
  await button(page, 'Keep').click();
  await button(page, /^Delete /)
    .first()
    .click();
  await button(page, 'Delete').click();
  await expect(page.getByRole('checkbox')).toHaveCount(1);
  await page.goto(secondReport);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('This crawl is not on the server');
});

test('a password in the URL is not kept, and a crawl without it fixes nothing', async ({ page, server, serve }) => {
  const site = await serve({
    '/': ({ headers }) => article('Home', headers.authorization ? '<a href="/orders">Orders</a>' : ''),
  });
  const finished = async () => {
    await expect(button(page, 'Reuse these settings')).toBeVisible(CRAWL);
    await expect(button(page, 'Download JSON')).toBeVisible(CRAWL);
    return page.url().split('/').at(-2);
  };
  await page.goto(server);
  await page.getByLabel('Start URL').fill(site.url('/').replace('//', '//ann:hunter2@'));
  await page.getByRole('switch', { name: 'Open pages in a browser' }).uncheck();
  await button(page, 'Start crawl').click();
  const signedIn = await finished();
  expect(await page.evaluate('JSON.stringify(localStorage)')).not.toContain('hunter2');

  await button(page, 'Reuse these settings').click();
  await expect(page.getByLabel('Start URL')).toHaveValue(site.url('/'));
  await expect(page.getByText('That crawl was signed in')).toBeVisible();
  await button(page, 'Start crawl').click();
  await page.goto(`${server}/#/compare/${await finished()},${signedIn}`);
  await expect(page.locator('.baseline')).toContainText('0 fixed1 not compared');
});

test('a server with a token asks for it once, and it is in no URL of a signed-in crawl @slow', async ({
  page,
  serve,
}) => {
  const isLetIn = ({ headers }) => headers.cookie === 'sid=hush-cookie' && headers['x-key'] === 'hush-header';
  const site = await serve({
    '/': (request) =>
      isLetIn(request)
        ? article('Home', '<a href="/blank">A</a><a href="/old">B</a><img src="/count">')
        : { status: 401 },
    '/blank': '<title>Blank</title><script>missing()</script>',
  });
  const requested = [];
  page.on('request', (request) => requested.push(request.url()));
  const token = 'a-token-for-this-test';
  const { origin, stop } = await startServer({ RENDERCRAWL_TOKEN: token });
  try {
    await page.goto(origin);
    await page.getByLabel('Token').fill('wrong');
    await button(page, 'Sign in').click();
    await expect(page.getByLabel('Token')).toHaveAccessibleDescription(/does not accept/);
    await page.getByLabel('Token').fill(token);
    await button(page, 'Sign in').click();
    await expect(page.getByLabel('Start URL')).toBeVisible();

    await page.getByLabel('Start URL').fill(site.url('/'));
    for (const summary of await page.locator('summary').all()) await summary.click();
    await page.getByLabel('Headers').fill('X-Key: hush-header');
    await page.getByLabel('Saved browser session').fill('{"cookies": 1}');
    await page.getByLabel('Device').fill('Pixel 7');
    await page.getByLabel('Block requests').fill('/count');
    await page.getByLabel('Ignore findings').fill('broken-lynx /old');
    await button(page, 'Start crawl').click();
    await expect(page.getByLabel('Ignore findings')).toHaveAccessibleDescription(/must be a rule/);
    await page.getByLabel('Ignore findings').fill('broken-link /old');
    await button(page, 'Start crawl').click();
    await expect(page.getByLabel('Saved browser session')).toHaveAccessibleDescription(/not a storage state/);
    await expectAccessible(page);
    await page.setViewportSize({ width: 1280, height: 800 });
    const cookies = [{ name: 'sid', value: 'hush-cookie', domain: '127.0.0.1' }];
    await page.getByLabel('Saved browser session').fill(JSON.stringify({ cookies }));
    await button(page, 'Start crawl').click();

    await expect(button(page, 'Download JSON')).toBeVisible(CRAWL);
    const { findings, summary } = JSON.parse(await download(page, 'Download JSON'));
    expect([findings.map(({ rule }) => rule), summary.ignored]).toEqual([['blank-page'], 1]);
    // The width of that phone, in its own pixels.
    await expect(page.locator('.shot img').first()).toHaveJSProperty('naturalWidth', 1082);
    expect(site.requests.map(({ path }) => path)).not.toContain('/count');
    expect(requested.join()).not.toContain(token);
    expect(await page.evaluate('JSON.stringify(localStorage)')).not.toContain('hush');

    await page.getByRole('link', { name: 'New crawl' }).click();
    await button(page, 'Sign out').click();
    await page.reload();
    await expect(page.getByLabel('Token')).toBeVisible();
  } finally {
    await stop();
  }
});
