import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { article } from '../../fixtures/html.js';
import { itemPath, reactSite } from '../../fixtures/react-app/index.js';
import { expect, test } from '../support/test.js';

const PAGES = 12;
const ALL_PATHS = Array.from({ length: PAGES }, (_, id) => itemPath(id)).sort();

const pathsOf = (report) =>
  report.pages
    .filter(({ kind }) => kind === 'page')
    .map(({ url }) => new URL(url).pathname)
    .sort();

test('finds every page of a React site, and the one whose API fails is the only error', async ({ serve, crawlCli }) => {
  const site = await serve(reactSite({ pages: PAGES, latencyMs: 20, brokenPage: 7 }));
  const { code, stdout, report, out } = await crawlCli(site.origin);

  expect(pathsOf(report)).toEqual(ALL_PATHS);
  const errors = report.findings.filter(({ severity }) => severity === 'error');
  expect(errors).toMatchObject([{ rule: 'failed-request', url: site.url('/items/7') }]);
  const png = await readFile(join(out, errors[0].screenshot));
  expect(png.toString('latin1', 1, 4)).toBe('PNG');
  expect(stdout).toContain('/api/items/7/details');
  expect(stdout).toContain(errors[0].screenshot);
  expect(code).toBe(1);
});

test('the same site, healthy, has no findings and exits with 0', async ({ serve, crawlCli }) => {
  const site = await serve(reactSite({ pages: PAGES, latencyMs: 20 }));
  const { code, report, stderr } = await crawlCli(site.origin);

  expect(pathsOf(report)).toEqual(ALL_PATHS);
  expect(report.findings.filter(({ severity }) => severity !== 'info')).toEqual([]);
  expect(report.complete).toBe(true);
  expect(stderr).toContain(`${PAGES} of ${PAGES} pages`);
  expect(code).toBe(0);
});

test('a dead start URL exits with 3, and the message has no secret and no stack', async ({ serve, crawlCli }) => {
  const site = await serve({});
  await site.close();
  const withPassword = site.origin.replace('://', '://ann:hunter2@');
  const { code, stdout, stderr } = await crawlCli(withPassword, '--retries', '0', '-H', 'X-Token: swordfish');

  expect(stderr).toContain(new URL(site.origin).host);
  expect(stderr).not.toMatch(/hunter2|swordfish|\n\s+at /);
  expect(stdout).toBe('');
  expect(code).toBe(3);
});

test('a browser that is not there exits with 3', async ({ serve, crawlCli, dir }) => {
  const site = await serve({ '/': article('Home') });
  const { code, stderr } = await crawlCli(site.origin, '--browser', join(dir, 'no-browser'));

  expect(stderr).toContain('does not exist');
  expect(code).toBe(3);
});
