import { readFile } from 'node:fs/promises';
import axe from 'axe-core';
import { indexHtml } from '../../src/report/formats/html.js';
import { format } from '../../src/report/index.js';
import { audited, GONE, linked } from '../support/audit.js';
import { at, render, view } from '../support/facts.js';
import { expect, go, largeSite, ROUTES, shop, test } from './support.js';

const MARKUP = `</script><!--<script>alert(1)</script><img id="intruder" src="x" onerror="alert(1)">`;

function withBaseline(result) {
  const past = (message) => ({ id: message, rule: 'broken-link', severity: 'error', url: at('/past'), message });
  for (const finding of result.report.findings) finding.baseline = finding.url === at('/gone') ? 'new' : 'known';
  result.report.baseline = { new: 1, known: 4, fixed: [past('Was broken')], notCompared: [past('Not reached')] };
  return result;
}

test('Back from a page finds the overview and the graph as they were left', async ({ page, show }) => {
  await page.setViewportSize({ width: 1000, height: 400 });
  await show(indexHtml(shop()));
  await page.getByLabel('Search findings').fill('gone');
  const link = page.getByRole('link', { name: '/about' }).first();
  await link.scrollIntoViewIfNeeded();
  const top = await page.evaluate('scrollY');
  await link.press('Enter');
  await expect(page.getByRole('link', { name: '← Overview' })).toBeInViewport();
  await page.goBack();
  await expect(link).toBeFocused();
  expect([await page.getByLabel('Search findings').inputValue(), await page.evaluate('scrollY'), top > 0]).toEqual([
    'gone',
    top,
    true,
  ]);

  await go(page, 'graph');
  await page.locator('.graph-list summary').click();
  await page.getByRole('button', { name: '/about' }).click();
  await page.getByRole('link', { name: '← Graph' }).click();
  await expect(page.getByRole('button', { name: '/about' })).toBeVisible();
});

test('a card that was closed is still closed after Back', async ({ page, show }) => {
  await show(indexHtml(shop()));
  const cards = page.locator('details.cause');
  const openStates = () => cards.evaluateAll((all) => all.map(({ open }) => open));
  await cards.first().locator('summary').first().click();
  await expect(cards.first()).not.toHaveAttribute('open');
  const left = await openStates();
  await page.locator('details.cause[open] a[href^="#"]').first().click();
  await expect(page.getByRole('link', { name: '← Overview' })).toBeVisible();
  await page.goBack();
  await expect.poll(openStates).toEqual(left);
});

test('the overview gives the verdict, then each cause with its screenshot, evidence and referrers', async ({
  page,
  show,
}) => {
  await show(indexHtml(shop()));
  await expect(page.getByRole('heading', { level: 1 })).toContainText('errors to fix');
  await expect(page.locator('.cause', { hasText: '404 Not Found' })).toContainText(
    /Link textSale.*Linked from\/\/about/,
  );
  await page.getByRole('searchbox').fill('api/stock');
  await expect(page.locator('.cause')).toHaveCount(1);
  const screenshot = page.getByRole('img', { name: 'Screenshot of /stock' });
  await expect(screenshot).toHaveJSProperty('naturalWidth', 1);
  await screenshot.click();
  await expect(page.getByRole('dialog')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toBeHidden();
});

test('a card says equal evidence once, above the referrers and the impact, beside a screenshot', async ({
  page,
  show,
}) => {
  const result = shop();
  const finding = result.report.findings.find(({ url }) => url === at('/stock'));
  finding.evidence = { placeholders: Array(8).fill({ text: '£NaN' }) };
  await show(indexHtml(result));
  await page.getByRole('searchbox').fill('api/stock');
  const card = page.locator('.cause');
  await expect(card).toContainText(/Evidence.*£NaN.*Linked from.*Impact/);
  await expect(card.getByText('£NaN')).toHaveCount(1);
  await expect(card.getByRole('img', { name: 'Screenshot of /stock' })).toBeVisible();
});

test('a sound site is called so only if the crawl was complete', async ({ page, show }) => {
  await show(indexHtml(audited({ '/': {} })));
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('No problems found on 1 page');
  await show(indexHtml(audited({ '/': {} }, { stopReason: 'interrupted' })));
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('No errors in the part that was checked');
});

test('the counts agree, also where one cause has an error and a warning', async ({ page, show }) => {
  const pages = linked({ '/items/1': GONE, '/items/2': { status: 404 }, '/gone': GONE, 'https://a.test/': {} });
  await show(indexHtml(audited(pages)));
  await expect(page.locator('.figures')).toContainText('Errors2Warnings1Pages4');
  await expect(page.locator('.choices button')).toHaveText(['All 3', 'Errors 2', 'Warnings 1']);
  await page.getByRole('button', { name: 'Warnings' }).click();
  await expect(page.locator('.cause h3')).toHaveText([/^\/items\/2/]);
  await page.getByRole('link', { name: 'Pages 4' }).click();
  await expect(page.locator('tbody tr')).toHaveCount(4);
});

test('a page that was not opened is not called OK', async ({ page, show }) => {
  await show(indexHtml(audited({ '/shop': { links: ['/a'] }, '/a': { target: { action: 'check' } } })));
  await expect(page.locator('.verdict')).toContainText(/No problems found on 1 page.*only the status/);
  await go(page, 'pages');
  await expect(page.locator('tbody .badge')).toHaveText(['Status only', 'OK']);
});

test('a cause has evidence in plain words, and an ignore entry that silences it', async ({ page, show }) => {
  const blank = { render: render({ view: view({ blocks: [] }), ended: 'deadline' }), second: true as const };
  const sold = Object.fromEntries(
    ['/de/sold/1', '/sold/1', '/sold/2', '/sold/3', '/sold/4'].map((path) => [path, GONE]),
  );
  const pages = linked({ '/items/1': GONE, '/items/2': GONE, '/blank': blank, ...sold });
  await show(indexHtml(audited(pages)));
  for (const card of await page.locator('.cause').all()) await card.evaluate((one) => one.setAttribute('open', ''));
  await expect(page.locator('.cause', { hasText: 'blank-page' })).toContainText('before the time limit');
  await expect(page.locator('.copyable code')).toHaveCount(5);
  const ignore = (await page.locator('.copyable code').allTextContents()).map((text) => JSON.parse(text));
  const left = ignore.map((entry) => audited(pages, {}, { ignore: [entry] }).report.findings.length);
  expect(left.sort()).toEqual([4, 7, 7, 7, 7]);
});

test('a baseline shows what is new, fixed and not compared', async ({ page, show }) => {
  await show(indexHtml(withBaseline(shop())));
  await expect(page.locator('.baseline')).toContainText('1 new4 known1 fixed1 not compared');
  await page.getByText('Fixed', { exact: true }).click();
  await expect(page.getByRole('table', { name: 'Fixed' })).toContainText('Was broken');
  await page.getByRole('button', { name: 'New 1' }).click();
  await expect(page.locator('.cause')).toHaveText([/404 Not Found/]);
});

test("the keyboard leads from a search to a page's detail, and back to the same search", async ({ page, show }) => {
  await show(indexHtml(shop()), 'pages');
  await page.getByRole('searchbox').fill('WHO we');
  await expect(page.getByRole('status')).toContainText('1 match');
  await page.getByRole('link', { name: '/about' }).press('Enter');
  await expect(page.getByRole('main')).toBeFocused();
  await expect(page.getByRole('table', { name: 'Links in' }).getByRole('link')).toHaveText(['/']);
  await page.getByRole('button', { name: 'Links out' }).press('Space');
  await expect(page.getByRole('table', { name: 'Links out' })).toContainText('/goneanchorBroken');
  await page.goBack();
  await expect(page.getByRole('searchbox')).toHaveValue('WHO we');
});

test('each audit and list shows its facts', async ({ page, show }) => {
  await show(indexHtml(shop()));
  const detail = (path) => `page/${encodeURIComponent(at(path))}`;
  for (const [route, text, button] of [
    ['gallery', '/stock'],
    [detail('/'), '/logo.pngSale', 'Images'],
    [detail('/stock'), /GET \/api\/stock.*500Error status/, 'Requests'],
    [detail('/old'), /Redirect chain30\d \/old30\d \/older200 \/about/],
    [detail('/never'), 'was not requested'],
    ['audits/redirects', /\/older200 \/about2/],
    ['audits/parameters', /\?page=2.*500Fails/],
    ['audits/patterns', 'differ only in case, separator or trailing slash'],
    ['audits/duplicates', /\/my.page100%/],
    ['audits/impact', /\/gone.*inked from a start page/],
    ['coverage', /127\.0\.0\.2.*429.*\/privatedisallowed by robots\.txt/],
  ]) {
    await go(page, route);
    if (button) await page.getByRole('button', { name: button }).click();
    await expect(page.getByRole('main')).toContainText(text);
  }
});

test('the downloads have the bytes of the csv and txt formats', async ({ page, show }) => {
  const result = shop('=1+1, "é"\n');
  await show(indexHtml(result));
  for (const name of ['csv', 'txt']) {
    const download = page.waitForEvent('download');
    await page.getByRole('button', { name: `Download ${name}` }).click();
    const printed = [...(await format(name, result, { out: '', colour: false }))].join('');
    expect(printed).toContain('/private');
    expect(await readFile(await (await download).path(), 'utf8')).toBe(printed);
  }
});

for (const [colorScheme, width] of [
  ['light', 1280],
  ['dark', 360],
]) {
  test(`every view fits ${width} pixels and passes axe in the ${colorScheme} theme`, async ({ page, show }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await show(indexHtml(withBaseline(shop('long'.repeat(60)))));
    await expect(page.locator('html')).toHaveCSS('color-scheme', colorScheme);
    await page.evaluate(axe.source);
    for (const route of ROUTES) {
      await go(page, route);
      const { violations } = await page.evaluate('axe.run({ preload: false, resultTypes: ["violations"] })');
      expect
        .soft(
          violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          route,
        )
        .toEqual([]);
      const overflowing = await page
        .locator('html, .card')
        .evaluateAll((all) => all.filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.className));
      expect.soft(overflowing, route).toEqual([]);
    }
    await page.getByRole('button', { name: 'Dark theme' }).click();
    await expect(page.locator('html')).not.toHaveCSS('color-scheme', colorScheme);
  });
}

test("a site's text stays text in every view", async ({ page, show }) => {
  const result = shop(MARKUP);
  result.report.findings[0].evidence.url = 'javascript:alert(1)';
  result.report.findings[0].referrers.push('javascript:alert(1)');
  await show(indexHtml(result));
  await expect(page.locator('.note').first()).toHaveText(MARKUP);
  for (const route of [...ROUTES, `page/${encodeURIComponent('javascript:alert(1)')}`]) {
    await go(page, route);
    await expect(page.locator('#intruder, a:not([href^="#/"], [href^="https://"])')).toHaveCount(0);
  }
});

test('the policy lets no other script run, and no request out', async ({ page, show, serve }) => {
  const { origin } = await serve({});
  await show(indexHtml(shop()));
  page.removeAllListeners('console');
  const refused = await page.evaluate(async (url) => {
    const directives = [];
    addEventListener('securitypolicyviolation', (event) => directives.push(event.effectiveDirective));
    document.body.append(Object.assign(document.createElement('script'), { textContent: 'alert(1)' }));
    new Image().src = url;
    await fetch(url).catch(() => {});
    while (directives.length < 3) await new Promise(requestAnimationFrame);
    return directives.sort();
  }, origin);
  expect(refused).toEqual(['connect-src', 'img-src', 'script-src-elem']);
});

test('10,000 pages are sorted, filtered and graphed a screenful at a time', async ({ page, show }) => {
  test.slow();
  await show(indexHtml(largeSite(10_000)), 'pages');
  const links = page.locator('tbody a');
  await expect(links).toHaveCount(50);
  await expect(links.first()).toHaveText('/zz-gone');
  await page.getByRole('button', { name: 'URL' }).click();
  await page.getByRole('button', { name: 'Next' }).click();
  await expect(links.first()).toHaveText('/part0/page490');
  await page.getByRole('button', { name: 'Broken' }).click();
  await expect(links).toHaveText(['/zz-gone']);

  await go(page, 'graph');
  await page.getByText('List the 12 nodes').click();
  await page.getByRole('button', { name: '/part3 (1,000 URLs)' }).click();
  await page.getByRole('button', { name: '/part3/page3 …' }).click();
  await page.getByRole('button', { name: '/part3/page13', exact: true }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('/part3/page13');
});
