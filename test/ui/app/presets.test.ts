import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { article } from '../../../fixtures/html.js';
import { download, expect, test } from './support.js';

const button = (page, name) => page.getByRole('button', { name, exact: true });

function importFile(page, content) {
  const file = { name: 'presets.json', mimeType: 'application/json', buffer: Buffer.from(content) };
  return page.locator('input[type=file]').setInputFiles(file);
}

test('a saved preset survives a reload, and its export works with --preset', async ({
  page,
  server,
  serve,
  dir,
  crawlCli,
}) => {
  await page.goto(server);
  await page.getByLabel('Exclude paths').fill('/admin');
  await page.getByRole('switch', { name: 'Open pages in a browser' }).uncheck();
  await page.getByLabel('Preset name').fill('Quick');
  await button(page, 'Save').click();
  await page.getByLabel('Exclude paths').fill('');
  await page.reload();
  await button(page, 'Delete Quick').click();
  await button(page, 'Undo').click();
  await button(page, 'Apply Quick').click();
  await expect(page.getByLabel('Exclude paths')).toHaveValue('/admin');

  await writeFile(join(dir, 'presets.json'), await download(page, 'Export'));
  const site = await serve({ '/': article('Home', '<a href="/admin">Admin</a>') });
  const { report } = await crawlCli(site.url('/'), '--preset', 'presets.json');
  expect(report.summary.rendered).toBe(false);
  expect(report.skipped).toEqual([{ url: site.url('/admin'), reason: 'excluded' }]);
});

test("Cat Crawler's files import in any encoding, and a bad file changes nothing", async ({ page, server }) => {
  const settings = {
    excludePaths: '/admin\n/cart',
    pathLimits: [
      { id: 1, path: '/job', maxPages: '5' },
      { path: '', maxPages: '' },
    ],
    maxPages: 120,
    includeQuery: false,
    urlMatchPattern: '/shop',
    colour: 'ginger',
  };
  const json = (name, more = {}) => JSON.stringify([{ name, settings: { ...settings, ...more } }]);
  const good = {
    'Café mark': Buffer.from(`\ufeff${json('Café mark')}`),
    'Café little': Buffer.from(`\ufeff${json('Café little')}`, 'utf16le'),
    'Café big': Buffer.from(json('Café big'), 'utf16le').swap16(),
    'Café legacy': Buffer.from(json('Café legacy'), 'latin1'),
    'Café mark (2)': json('Café mark', { maxPages: 7 }),
    '<img src=x>': json('<img src=x>'),
  };
  await page.goto(server);
  for (const [name, content] of Object.entries(good)) {
    await importFile(page, content);
    await expect(button(page, `Apply ${name}`)).toHaveText(name);
  }
  await expect(page.getByRole('status')).toContainText('Unknown settings were left out: colour');
  await button(page, 'Apply Café mark').click();
  await expect(page.getByLabel('Exclude paths')).toHaveValue('/admin\n/cart');
  await expect(page.getByLabel('Pages below path')).toHaveValue('5');
  await expect(page.getByLabel('Max pages')).toHaveValue('120');
  await expect(page.getByLabel('URL pattern filter')).toHaveValue('/shop');
  await expect(page.getByRole('switch', { name: 'by query' })).not.toBeChecked();

  const before = await download(page, 'Export');
  for (const [content, message] of [
    ['', 'is empty'],
    ['[{"name": "A"\n"settings": {}}]', 'line 2, column 1: a comma is missing'],
    ['{"pages": []}', 'is no preset file'],
    [[0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 0], 'is not text'],
    ['[{"name": "A", "settings": {}}, {"name": "B", "settings": {"maxPages": -1}}]', 'maxPages must be at least 1'],
  ]) {
    await importFile(page, content);
    await expect(page.getByRole('alert')).toContainText(message);
  }
  expect(await download(page, 'Export')).toBe(before);
});
