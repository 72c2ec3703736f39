import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { html, indexHtml } from '../../../src/report/formats/html.js';
import { LIMITS } from '../../../src/report/viewer/listing.js';
import { at } from '../../support/facts.js';
import { expect, test } from '../../support/test.js';
import { largeSite, saveScreenshot, shop } from '../../ui/support.js';

const dataIn = (pieces) => JSON.parse(/id="data">(.*?)<\/script>/s.exec([...pieces].join(''))[1]);

test('past its limits the page keeps what is broken, and says what it left out', () => {
  const data = dataIn(indexHtml(largeSite(200), { ...LIMITS, urls: 20, links: 15 }));
  expect(data.pages).toHaveLength(20);
  expect(data.pages.map(({ url }) => url)).toEqual(expect.arrayContaining([at('/'), at('/zz-gone')]));
  expect(data.links.flatMap(([, links]) => links)).toHaveLength(15);
  expect(data.occurrences).toBeUndefined();
  expect(data.omissions.join()).toMatch(/20 of the 202 URLs.*15 of the 402 links.*--format csv/);
});

test('of too many findings, the worst causes stay, with their true counts', () => {
  const { report } = shop();
  const data = dataIn(indexHtml(shop(), { ...LIMITS, findings: 2, referrersPerFinding: 1 }));
  expect(data.findings.map(({ cause }) => cause)).toEqual(report.causes.slice(0, 2).map(({ cause }) => cause));
  expect(data.findings.find(({ url }) => url === at('/gone'))).toMatchObject({
    referrers: [at('/')],
    referrerCount: 2,
  });
  expect(data.omissions.join()).toContain(`2 of the ${report.findings.length} findings`);
});

test('the html format carries its screenshots, as many as fit, and no other file', async ({ dir }) => {
  await saveScreenshot(dir);
  await writeFile(join(dir, 'other.png'), 'private');
  const result = shop();
  result.report.pages[0].screenshot = 'screenshots/../other.png';
  result.report.pages[1].screenshot = 'screenshots/deleted.png';
  expect(dataIn(html(result, { out: dir })).screenshots).toEqual([
    ['screenshots/stock.png', expect.stringMatching(/^data:image\/png;base64,iVBOR/)],
  ]);
  expect(dataIn(html(result, { out: dir }, { ...LIMITS, screenshotBytes: 1 })).omissions.join()).toContain(
    'screenshots',
  );
});

test('a crawl writes index.html, and the graph with its flags', async ({ serve, crawlCli, dir }) => {
  const { origin } = await serve({ '/': '<h1>Home</h1>' });
  await writeFile(join(dir, 'vis.txt'), 'var options = {"physics": false};\n');
  const flags = ['--width', '640', '--show-buttons', '--graph-options', 'vis.txt'];
  const { out, stdout } = await crawlCli(origin, '--no-render', '--format', 'graph', ...flags);
  expect(dataIn([await readFile(join(out, 'index.html'), 'utf8')]).pages).toMatchObject([{ url: `${origin}/` }]);
  expect(dataIn([stdout]).settings).toEqual({
    width: 640,
    height: 800,
    showButtons: true,
    options: { physics: false },
  });
});

test("a crawl replaces its own index.html, but not a site's", async ({ serve, crawlCli }) => {
  const { origin } = await serve({ '/': '<h1>Home</h1>' });
  const crawl = () => crawlCli(origin, '--no-render', '--out', 'site');
  const { out } = await crawl();
  expect((await crawl()).code).toBe(0);
  await writeFile(join(out, 'index.html'), '<h1>Mine</h1>');
  expect(await crawl()).toMatchObject({ code: 2, stderr: expect.stringContaining('is not a report') });
  expect(await readFile(join(out, 'index.html'), 'utf8')).toBe('<h1>Mine</h1>');
});
