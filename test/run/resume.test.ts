import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { article } from '../../fixtures/html.js';
import type { Routes } from '../../fixtures/server.js';
import { crawled, expect, linking, skipped, test, withoutTimes } from '../crawl/support.js';

const TREE: Routes = {
  '/': linking('Home', '/n/1', '/n/2'),
  '/n/*': ({ url = '' }) => {
    const n = Number(url.slice(3));
    return { body: linking(url, ...(n < 20 ? [`/n/${2 * n + 1}`, `/n/${2 * n + 2}`] : ['/gone'])), delayMs: n % 5 };
  },
};
const never = () => new Promise<undefined>(() => {});

test('an aborted crawl reports what it has, and resumes to the same result', async ({ serve, crawlHttp }) => {
  const site = await serve(TREE);
  const whole = withoutTimes(await crawlHttp(site.origin));
  for (const stopAt of [1, 9, 30]) {
    const stop = new AbortController();
    const onProgress = ({ pagesDone }) => pagesDone >= stopAt && stop.abort();
    const partial = await crawlHttp(site.origin, { signal: stop.signal, onProgress });
    expect(partial).toMatchObject({ complete: false, stopReason: 'interrupted' });
    expect(withoutTimes(await crawlHttp(site.origin, { resume: true }))).toEqual(whole);
  }
});

test('--max-time lists what it did not reach', async ({ serve, crawlHttp }) => {
  const site = await serve({ '/': linking('Home', '/slow'), '/slow': never });
  const report = await crawlHttp(site.origin, { maxTime: 2 });
  expect(report.stopReason).toBe('max-time');
  expect(skipped(report)).toEqual({ '/slow': 'max-time' });
});

test('a page that is stuck when --max-time ends is no pass, in any format', async ({ serve, crawlCli, cli }) => {
  const site = await serve({ '/': linking('Home', '/stuck'), '/stuck': never });
  const { code, stdout, out } = await crawlCli(site.origin, '--no-render', '--max-time', '6');
  expect([code, stdout]).toEqual([3, expect.stringMatching(/\nInconclusive: 1 page may be broken.*\/stuck.*\n$/)]);
  const marks = { junit: 'errors="1"', sarif: '"executionSuccessful":false', github: '::error', markdown: '## ❌' };
  const outputs = Object.keys(marks).flatMap((name) => ['--format', name, '--output', join(out, name)]);
  expect((await cli(['report', out, ...outputs])).code).toBe(3);
  for (const [name, mark] of Object.entries(marks)) expect(readFileSync(join(out, name), 'utf8')).toContain(mark);
  expect((await cli(['report', out, '--fail-on', 'never'])).code).toBe(0);
});

test('resuming keeps the scope, lifts a page limit and asks for the secrets again', async ({
  serve,
  crawlHttp,
  out,
}) => {
  const site = await serve(TREE);
  const header = ['X-Key: hunter2'];
  await crawlHttp(site.origin.replace('//', '//ann:hunter2@'), { maxPages: 3, exclude: ['/gone'], header });
  expect(readFileSync(join(out, 'crawl.db'), 'latin1')).not.toContain('hunter2');
  await expect(crawlHttp(site.origin, { resume: true })).rejects.toThrow(/secrets are never saved/);
  await expect(crawlHttp(site.url('/n/1'), { resume: true, header })).rejects.toThrow(/other start URLs/);
  await expect(crawlHttp(site.origin, { resume: true, header, query: false })).rejects.toThrow(/--query/);
  const report = await crawlHttp(site.origin, { resume: true, header });
  expect(crawled(report)).toHaveLength(41);
  expect(skipped(report)).toEqual({ '/gone': 'excluded' });
});

test('a build directory resumes', async ({ crawlHttp, dir }) => {
  const build = join(dir, 'build');
  mkdirSync(build);
  writeFileSync(join(build, 'index.html'), linking('Home', '/about'));
  writeFileSync(join(build, 'about.html'), article('About'));
  await crawlHttp(build, { maxPages: 1 });
  expect(crawled(await crawlHttp(build, { resume: true }))).toEqual(['/', '/about']);
  await expect(crawlHttp(build, { out: build })).rejects.toThrow(/would replace/);
});
