import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { expect, test } from '@playwright/test';
import { parse } from 'csv-parse/sync';
import { build } from 'esbuild';
import { occurrences } from '../../../src/report/helpers/occurrences.js';
import { audited, GONE, linked } from '../../support/audit.js';
import { at, ORIGIN, redirected } from '../../support/facts.js';
import { print, saying, shop } from '../support.js';

const rowsOf = async (result) =>
  parse<Record<string, string>>(await print('csv', result), { columns: true, record_delimiter: '\r\n' });

test('txt has a line for each occurrence, without the parts that do not apply', async () => {
  expect((await print('txt', shop())).replaceAll(ORIGIN, '').split('\n')).toEqual([
    'start: / | / [200] | valid',
    'sitemap: /about | /about [200] | valid',
    'link: about | referrer: / | /about [200] | valid',
    'link: /gone | referrer: / | /gone [404] | broken',
    'link: /old | referrer: / | /old [200] -> /about | redirect_issue | redirects: multi-hop',
    expect.stringMatching(
      /^link: \/stock \| referrer: \/ \| \/stock \[200\] \| soft_failure \| soft failure: .*\/api\/stock/,
    ),
    'link: /private | referrer: / | /private | unverified',
    'link: https://a.test/ | referrer: / | https://a.test/ [200] | valid',
    'form: /subscribe | referrer: / | /subscribe [405] | valid',
    'link: / | referrer: /about | / [200] | valid',
    'link: /gone | referrer: /about | /gone [404] | broken',
    '',
  ]);
});

test("csv has Cat Crawler's columns, in its order", async () => {
  const rows = await rowsOf(shop());
  const row = (path) => rows.find(({ originalUrl }) => originalUrl === at(path)) ?? {};
  expect(rows).toHaveLength(11);
  expect(Object.entries(row('/old')).map(([name, cell]) => `${name}=${cell.replaceAll(ORIGIN, '')}`)).toEqual([
    'originalUrl=/old',
    'referrerPage=/',
    'sourceType=link',
    'sourceValue=/old',
    'finalResolvedUrl=/about',
    'statusCode=200',
    'classification=redirect_issue',
    'blockedByRobots=false',
    'redirectChain=/old -> /older -> /about',
    'redirectSteps=[301] /old -> /older | [301] /older -> /about',
    'redirectStatuses=301 -> 301',
    'redirectStepCount=2',
    'loopDetected=false',
    'multipleHops=true',
    'paramsLost=false',
    'irrelevantDestination=false',
    'softFailureReasons=',
    'apiFailureCount=0',
    'apiFailures=',
  ]);
  expect(row('/private')).toMatchObject({ blockedByRobots: 'true', statusCode: '' });
  expect(row('/stock')).toMatchObject({ apiFailureCount: '1', apiFailures: `${at('/api/stock')} [500]` });
});

test('each fault of a redirect sets its flag', async () => {
  const loop = { ...redirected('/loop', '/loop'), failure: { kind: 'redirect-loop' as const, message: 'no end' } };
  const pages = {
    '/loop': { ...loop, second: true as const },
    '/a?id=1': redirected('/a?id=1', '/b'),
    '/deep/link': redirected('/deep/link', '/'),
  };
  const text = await print('txt', audited(linked(pages)));
  expect(text.match(/(?<=redirects: ).*/g)).toEqual(['loop', 'params lost', 'irrelevant destination']);
});

test('csv loses no row between batches', async () => {
  for (const count of [498, 1200]) {
    const links = Array.from({ length: count }, (_, n) => ({ url: '/gone', href: `"a", ${n}` }));
    const rows = await rowsOf(audited({ '/': { links }, '/gone': GONE }));
    expect(rows.slice(1).map(({ sourceValue }) => sourceValue)).toEqual(links.map(({ href }) => href));
  }
});

test('no cell can run as a formula', async () => {
  for (const formula of ['=1+1', '+1+1', '-1+1', '@SUM(1)', '\t=1+1', '\r\n =1+1', '＝1+1']) {
    const [, row] = await rowsOf(saying(formula));
    expect(row?.sourceValue).toBe(`'${formula.trim()}`);
  }
});

test('the line writers bundle for a browser, and run without Node.js', async () => {
  const contents = `import { csvLines } from './csv.ts'; import { txtLines } from './txt.ts';
    result.text = [...csvLines(rows), ...txtLines(rows)].join('');`;
  const stdin = { contents, resolveDir: fileURLToPath(new URL('../../../src/report/formats', import.meta.url)) };
  const { outputFiles } = await build({ stdin, bundle: true, platform: 'browser', write: false });
  const result = { text: '' };
  runInNewContext(outputFiles[0]?.text ?? '', { result, rows: [...occurrences(shop())] });
  expect(result.text).toBe((await print('csv', shop())) + (await print('txt', shop())));
});
