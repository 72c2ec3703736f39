import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { article } from '../../fixtures/html.js';
import { serve } from '../../fixtures/server.js';
import { ServerLog } from '../../src/run/server-output/log.js';
import { entriesFor } from '../../src/run/server-output/matching.js';
import { expect, test } from '../support/input.js';

/** Texts by the second at which they are printed, and the seconds during which each path loads. */
function printedFor(texts, loads, suspects) {
  const log = new ServerLog();
  const read = log.reader();
  for (const [second, text] of texts) read(`${text}\n`, second * 1000);
  for (const [url, spans] of Object.entries(loads))
    for (const [from, to] of spans) log.noteLoad(url, { fromMs: from * 1000, toMs: to * 1000 });
  const found = entriesFor(
    suspects.map((one) => ({ id: one.url, path: one.url, ...one })),
    log,
  );
  return Object.fromEntries([...found].map(([id, { entries }]) => [id, entries.flatMap(({ lines }) => lines)]));
}

test('output belongs to the page during whose every load it was printed, and not to the routine', () => {
  const [range, type, routine] = [
    'RangeError: bad currency\n    at load (a.js:1:2)',
    'TypeError: no name',
    'Error: cache is away',
  ];
  const noise = [1.1, 3.1, 5.1, ...Array.from({ length: 20 }, (_, at) => 10 + at)].map((second) => [second, routine]);
  const texts = [[1.2, range], [1.4, type], [1.6, 'GET /home 200 in 500 ms'], [3.5, range], [5.5, type], ...noise].sort(
    ([a], [b]) => a - b,
  );
  const loads = {
    '/billing': [
      [1, 2],
      [3, 4],
    ],
    '/team': [
      [1, 2],
      [5, 6],
    ],
  };
  expect(printedFor(texts, loads, [{ url: '/billing' }, { url: '/team' }])).toEqual({
    '/billing': range.split('\n'),
    '/team': [type],
  });
});

test('a digest or a path settles it where pages load together', () => {
  const digested = (name) => `⨯ Error: ${name}\n    at x (a.js:1:1) {\n  digest: '${name}9'\n}`;
  const trace = 'Traceback (most recent call last):\n  File "views.py", line 4, in cart\nKeyError: total';
  const texts = [
    [1.1, digested('one')],
    [1.2, digested('two')],
    [1.3, `Error on GET /cart\n${trace}`],
    [1.4, 'Error on GET /other\n    at y (b.js:1:1)'],
  ];
  const loads = { '/two': [[1, 2]], '/cart': [[1, 2]] };
  const printed = printedFor(texts, loads, [{ url: '/two', digest: 'two9' }, { url: '/cart' }]);
  expect(printed['/two']).toEqual(digested('two').split('\n'));
  expect(printed['/cart']).toEqual(['Error on GET /cart', ...trace.split('\n')]);
});

const links = '<a href="/billing">Billing</a> <a href="/walks/1">One</a> <a href="/walks/2">Two</a>';
const SERVER = `
  const [port, isBroken] = process.argv.slice(2);
  const pages = ${JSON.stringify({ '/': article('Home', links), '/billing': article('Billing'), '/walks/1': article('One'), '/walks/2': article('Two') })};
  require('node:http').createServer(({ url }, response) => {
    let html = pages[url];
    if (isBroken && url === '/billing') {
      console.error(new RangeError('\\x1b[31mNo rate at postgres://app:hunter22@db with ' + process.env.RATES_API_KEY));
      return response.writeHead(500).end();
    }
    if (isBroken && url === '/walks/2') html += '<script>' + ' '.repeat(300) + 'walk.draw()</script>';
    response.writeHead(html ? 200 : 404, { 'content-type': 'text/html' }).end(html);
  }).listen(port, '127.0.0.1');`;

test("a bad pull request comes with the server's error, and with pictures from before", async ({ file, cli, dir }) => {
  await file('server.cjs', SERVER);
  const free = await serve({});
  await free.close();
  const crawl = (how, ...flags) =>
    cli(
      [
        'crawl',
        free.origin,
        '--start-command',
        `node server.cjs ${new URL(free.origin).port} ${how}`,
        '--out',
        'out',
        ...flags,
      ],
      {
        env: { RATES_API_KEY: 'k3y-of-the-rates' },
      },
    );
  const reportNow = () => JSON.parse(readFileSync(join(dir, 'out/report.json'), 'utf8'));
  expect((await crawl('', '--screenshots', 'templates')).code).toBe(0);
  const pictured = reportNow().pages.filter(({ screenshot }) => screenshot);
  expect(pictured.map(({ url }) => new URL(url).pathname)).toEqual(['/', '/billing', '/walks/1']);
  const before = readFileSync(join(dir, 'out', pictured[1].screenshot));
  expect(before.readUInt32BE(16), 'the width').toBe(640);

  const { code, stdout } = await crawl('broken', '--baseline', 'out/report.json');
  expect(code).toBe(1);
  const [billing, walk] = ['/billing', '/walks/2'].map((path) =>
    reportNow().findings.find(({ url }) => url === free.url(path)),
  );
  expect(billing.serverOutput).toMatch(/^RangeError: No rate at postgres:\/\/\[secret\]@db with \[secret\]\n/);
  expect(billing.source).toMatchObject({ file: 'server.cjs', line: 7 });
  expect(stdout).toMatch(/server +RangeError: No rate/);
  expect(readFileSync(join(dir, 'out', billing.baselineScreenshot.path))).toEqual(before);
  expect(walk).toMatchObject({
    rule: 'uncaught-exception',
    severity: 'error',
    baselineScreenshot: { url: free.url('/walks/1') },
  });
  expect(walk.serverOutput).toBeUndefined();
  expect(existsSync(join(dir, 'out', walk.screenshot))).toBe(true);
  expect(stdout.match(/build with source maps/g)).toHaveLength(1);
});

test("a page that fails only in a later project comes with the server's error", async ({ file, cli }) => {
  await file(
    'server.cjs',
    `require('node:http').createServer(({ url, headers }, response) => {
      const isBroken = url === '/billing' && /^de/.test(headers['accept-language']);
      if (isBroken) console.error(new RangeError('No such currency'));
      response.writeHead(isBroken ? 500 : 200, { 'content-type': 'text/html' }).end(${JSON.stringify(article('Home', '<a href="/billing">Billing</a>'))});
    }).listen(process.argv[2], '127.0.0.1');`,
  );
  const free = await serve({});
  await free.close();
  const server = ['--start-command', `node server.cjs ${new URL(free.origin).port}`];
  const flags = ['--no-render', '--retries', '0', '--locale', 'en', '--locale', 'de', '--format', 'json'];
  const { findings } = JSON.parse((await cli(['crawl', free.origin, ...server, ...flags])).stdout);
  expect(findings.find(({ severity }) => severity === 'error').serverOutput).toMatch(/^RangeError: No such currency/);
});

test("a search that answers 500 comes with the server's error, however long its load had to wait @slow", async ({
  file,
  cli,
}) => {
  const form = '<form action="/find"><input type="search" name="q" aria-label="Find a walk"></form>';
  await file(
    'server.cjs',
    `require('node:http').createServer(({ url }, response) => {
      if (url === '/robots.txt') return response.end('User-agent: *\\nCrawl-delay: 1');
      const status = url.startsWith('/find?') ? 500 : /^.(find)?$/.test(url) ? 200 : 404;
      if (status === 500) console.error(new TypeError('No index of walks'));
      response.writeHead(status, { 'content-type': 'text/html' }).end(status === 200 ? ${JSON.stringify(article('Home', form))} : '');
    }).listen(process.argv[2], '127.0.0.1');`,
  );
  const free = await serve({});
  await free.close();
  const server = ['--start-command', `node server.cjs ${new URL(free.origin).port}`];
  const { findings } = JSON.parse((await cli(['crawl', free.origin, ...server, '--click', '--format', 'json'])).stdout);
  expect(findings.find(({ rule }) => rule === 'broken-control').serverOutput).toMatch(/^TypeError: No index of walks/);
});
