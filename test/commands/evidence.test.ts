import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { article, page } from '../../fixtures/html.js';
import { expect, test } from '../support/browser.js';
import { filesIn } from '../support/process.js';

const TOKEN = 'tok-5f8a1c93d2e7';
const SOURCES = {
  product: `const item: any = {}; // ${TOKEN}\n\ndocument.title = item.price.amount;\n`,
  orders: `console.error('Starting');
fetch('/api/orders').then(({ ok }) => {
  if (!ok) document.querySelector('main')!.innerHTML = '<p role="alert">Something went wrong</p>';
  console.error('Giving up');
});`,
};

function bundle(name: string) {
  const { code, map } = transformSync(SOURCES[name], {
    loader: 'ts',
    minify: true,
    sourcemap: true,
    sourcefile: `../src/${name}.ts`,
  });
  const script = { body: `${code}//# sourceMappingURL=${name}.js.map`, headers: { 'content-type': 'text/javascript' } };
  return {
    [`/${name}`]: page(`<script src="/js/${name}.js"></script>`),
    [`/js/${name}.js`]: script,
    [`/js/${name}.js.map`]: { json: JSON.parse(map) },
  };
}

test('a crash and a failed request lead to their code, masked, in every report', async ({
  serve,
  crawlCli,
  cli,
  dir,
  page: viewer,
}) => {
  test.slow();
  const site = await serve({
    '/': article('Home', '<a href="/product">Lamp</a> <a href="/orders">Orders</a>'),
    ...bundle('product'),
    ...bundle('orders'),
    '/api/orders': {
      status: 500,
      headers: { 'x-request-id': `r1-${TOKEN}` },
      json: { error: `<b>No table</b> for ${TOKEN}` },
    },
  });
  const flags = ['--timeout', '5', '-H', `Authorization: Bearer ${TOKEN}`, '--exclude', '/js/orders.js.map'];
  const { stdout, report, out } = await crawlCli(site.origin, ...flags, '--trace');
  expect(stdout).toMatch(/^error The content area is empty, after .*\n {2}source +src\/product\.ts:3$/m);
  expect(stdout).toMatch(/source +http.*\/js\/orders\.js:1:\d+\n.*<b>No table<\/b> for \[secret\].*\n.*r1-\[secret\]/);
  expect(site.requests.filter(({ path }) => path === '/js/orders.js.map')).toEqual([]);
  const leaks = Object.entries(filesIn(out)).filter(([name, text]) => !name.endsWith('.zip') && text.includes(TOKEN));
  expect(leaks.map(([name]) => name)).toEqual([]);

  expect(report.findings).toHaveLength(2);
  for (const { trace } of report.findings) {
    expect((await readFile(join(out, trace))).includes('trace.network')).toBe(true);
    expect(stdout).toContain(`npx playwright show-trace ${join(out, trace)}`);
  }

  await mkdir(join(dir, 'maps'));
  await writeFile(join(dir, 'maps/orders.js.map'), JSON.stringify(site.routes['/js/orders.js.map'].json));
  const print = async (name) => (await cli(['report', out, '--source-maps', 'maps', '--format', name])).stdout;
  expect((await print('github')).match(/(?<=^::error )file=[^,]+,line=\d+/gm).sort()).toEqual([
    'file=src/orders.ts,line=2',
    'file=src/product.ts,line=3',
  ]);
  expect(
    JSON.parse(await print('sarif')).runs[0].results.map(({ locations }) => locations[0].physicalLocation),
  ).toContainEqual({
    artifactLocation: { uri: 'src/product.ts' },
    region: expect.objectContaining({ startLine: 3 }),
  });

  await viewer.goto(pathToFileURL(join(out, 'index.html')).href);
  await expect(viewer.locator('.excerpt mark')).toHaveText('document.title = item.price.amount;');
  await viewer.getByRole('link', { name: '/orders', exact: true }).first().click();
  const rows = viewer.getByRole('table', { name: 'Timeline' }).locator('tbody tr');
  await expect(rows).toHaveText([/Starting/, /GET \/api\/orders.*<b>No table<\/b>/s, /Giving up/]);

  await crawlCli(site.origin, '--no-render', '--out', out);
  expect(existsSync(join(out, 'traces'))).toBe(false);
});

test('flags for evidence that cannot work are refused before the crawl', async ({ serve, crawlCli }) => {
  const site = await serve({});
  expect(await crawlCli(site.origin, '--source-maps', 'nowhere')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('not a folder'),
  });
  expect(await crawlCli(site.origin, '--trace', '--no-render')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--trace'),
  });
  expect(site.requests).toEqual([]);
});
