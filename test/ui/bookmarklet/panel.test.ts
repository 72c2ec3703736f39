import { article, page as framed } from '../../../fixtures/html.js';
import { CRAWL, expect, expectAccessible, startServer, test } from '../app/support.js';

const LANDING = new URL('../../../docs/index.html', import.meta.url).href;
const PUSHY_STYLE = '<style>* { display: block !important; font-size: 50px !important } html { scale: 0.9 }</style>';

/** The bookmark that the landing page offers. */
async function bookmarkFor(page, server) {
  await page.goto(LANDING);
  await page.getByLabel('Server address').fill(server);
  return page.locator('#bookmarklet').getAttribute('href');
}

/** Runs it as a browser does: whatever the page's policy says of inline scripts. */
async function click(page, bookmark) {
  await page.evaluate(decodeURIComponent(bookmark.replace(/^javascript:/, '')));
}

const panelOf = (page) => page.getByRole('dialog', { name: 'rendercrawl' });
const uiOf = (page) => page.frameLocator('iframe');

async function drag(page, name, dx, dy) {
  const { x, y, width, height } = await page.getByRole('button', { name }).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps: 2 });
  await page.mouse.up();
  return Object.values(await panelOf(page).boundingBox());
}

test('the landing page offers the bookmark that the server does', async ({ page, server }) => {
  expect(await bookmarkFor(page, 'javascript://alert(1)')).toBeNull();
  await expect(page.getByLabel('Server address')).toHaveAccessibleDescription(/Enter the address/);
  await expectAccessible(page);
  const offered = await bookmarkFor(page, `${server.replace('http://', '')}/?token=secret`);
  await page.goto(`${server}/#/bookmarklet`);
  const served = await page.getByRole('link', { name: 'rendercrawl' }).getAttribute('href');
  // Each bundle shortens the variables' names in its own way.
  const shape = (bookmark) => decodeURIComponent(bookmark).replace(/(?<![\w$])[\w$]{1,2}(?![\w$])/g, '_');
  expect(shape(offered)).toBe(shape(served));
});

test("the panel is dragged, and resized from each corner, whatever the page's styles", async ({
  page,
  server,
  serve,
}) => {
  const site = await serve({ '/*': framed('<h1>Shop</h1>', { head: PUSHY_STYLE }) }, { host: '127.0.0.2' });
  const bookmark = await bookmarkFor(page, server);
  await page.setViewportSize({ width: 1200, height: 900 });
  await page.goto(site.url('/shop?a=1&b=%26#top'));
  await click(page, bookmark);
  await expect(uiOf(page).getByLabel('Start URL')).toHaveValue(page.url());
  await expect(panelOf(page)).toHaveCSS('font-size', '14px');

  expect(await drag(page, 'Move', -424, 84)).toEqual([300, 100, 460, 720]);
  expect(await drag(page, 'top left', -50, 20)).toEqual([250, 120, 510, 700]);
  expect(await drag(page, 'top right', 40, 30)).toEqual([250, 150, 550, 670]);
  expect(await drag(page, 'bottom left', 50, -70)).toEqual([300, 150, 500, 600]);
  expect(await drag(page, 'bottom right', -400, -500)).toEqual([300, 150, 320, 240]);
  expect(await drag(page, 'Move', -380, -165)).toEqual([0, 0, 320, 240]);
  await page.keyboard.press('ArrowRight');
  expect((await panelOf(page).boundingBox()).x).toBe(24);

  await click(page, bookmark);
  await expect(panelOf(page)).toHaveJSProperty('offsetWidth', 460);
  await page.getByRole('button', { name: 'Close' }).click();
  await expect(page.locator('rendercrawl-panel')).toHaveCount(0);
});

test('the panel crawls the site around it, and offers nothing else', async ({ page, server, serve }) => {
  const site = await serve({ '/': article('Home', '<a href="/gone">Gone</a>') }, { host: '127.0.0.2' });
  const other = await serve({});
  const bookmark = await bookmarkFor(page, server);
  await page.goto(site.url('/'));
  await click(page, bookmark);
  const ui = uiOf(page);
  await ui.getByLabel('Start URL').fill(other.url('/'));
  await ui.getByRole('button', { name: 'Start crawl' }).click();
  await expect(ui.getByLabel('Start URL')).toHaveAccessibleDescription(/This panel crawls .* only/);

  await page
    .locator('iframe')
    .evaluate((frame, src) => frame.setAttribute('src', src), `${server}/?url=${other.origin}#/history`);
  await expect(ui.getByLabel('Start URL')).toHaveValue(site.url('/'));
  await expect(ui.getByText(/History|Presets|Recent/)).toHaveCount(0);
  await ui.getByRole('switch', { name: 'Open pages in a browser' }).uncheck();
  await ui.getByRole('button', { name: 'Start crawl' }).click();
  await expect(ui.getByRole('heading', { level: 1 })).toHaveText('1 error to fix', CRAWL);
  await expect(ui.getByText('History')).toHaveCount(0);
  expect(other.requests).toEqual([]);

  await page.reload();
  await click(page, bookmark);
  await expect(ui.getByRole('heading', { level: 1 })).toHaveText('1 error to fix');
});

test('a frame within a frame gets no form', async ({ page, server, serve }) => {
  const site = await serve({ '/': '<iframe src="/inner"></iframe>', '/inner': `<iframe src="${server}"></iframe>` });
  await page.goto(site.url('/'));
  await expect(uiOf(page).frameLocator('iframe').getByRole('heading')).toHaveText('rendercrawl cannot run here');
});

test('a window opens where the policy forbids the panel, and a link where that is blocked', async ({
  page,
  server,
  serve,
}) => {
  const policies = ["script-src 'self'", "frame-src 'none'", "require-trusted-types-for 'script'"];
  const routes = policies.map((policy, n) => [`/${n}`, { headers: { 'content-security-policy': policy }, body: 'Hi' }]);
  const site = await serve(Object.fromEntries(routes), { host: '127.0.0.2' });
  const bookmark = await bookmarkFor(page, server);
  for (const [path] of routes) {
    await page.goto(site.url(path));
    const [popup] = await Promise.all([page.waitForEvent('popup'), click(page, bookmark)]);
    await expect(popup.getByLabel('Start URL')).toHaveValue(site.url(path));
    await expect(panelOf(page)).toHaveCount(0);
    await popup.close();
  }
  await page.evaluate('window.open = () => null');
  await click(page, bookmark);
  await expect(page.getByRole('link', { name: 'Open rendercrawl' })).toHaveAttribute('href', /\?url=http/);
});

test('a panel has the token typed in a window of its own', async ({ page, serve }) => {
  const site = await serve({ '/': article('Home') }, { host: '127.0.0.2' });
  const token = 'a-token-for-this-test';
  const { origin, stop } = await startServer({ RENDERCRAWL_TOKEN: token });
  try {
    const bookmark = await bookmarkFor(page, origin);
    await page.goto(site.url('/'));
    await click(page, bookmark);
    const [popup] = await Promise.all([page.waitForEvent('popup'), uiOf(page).getByRole('button').click()]);
    await popup.getByLabel('Token').fill(token);
    await popup.getByLabel('Token').evaluate((field) => field.form.requestSubmit());
    await expect(uiOf(page).getByLabel('Start URL')).toHaveValue(site.url('/'));
  } finally {
    await stop();
  }
});
