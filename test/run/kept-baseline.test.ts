import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { article } from '../../fixtures/html.js';
import { crawl } from '../../src/index.js';
import { filesIn } from '../support/process.js';
import { expect, test } from '../support/test.js';

test('a damaged baseline is replaced, and a run that was cut short replaces none', async ({ serve, dir }) => {
  const site = await serve({ '/': article('Home', '<a href="/gone">Gone</a>') });
  const baselineDir = join(dir, 'kept');
  const options = { render: false, out: join(dir, 'out'), baselineDir, updateBaseline: true };
  expect((await crawl(site.origin, options)).notices.join()).toContain('no baseline yet');

  await writeFile(join(baselineDir, 'report.json'), '{"schemaVersion": 1, "sta');
  const told: string[] = [];
  await crawl(site.origin, { ...options, onNotice: (text) => told.push(text) });
  expect(told[0]).toContain('goes on without it');

  const before = filesIn(baselineDir);
  const stop = new AbortController();
  site.routes['/gone'] = () => void stop.abort();
  expect(await crawl(site.origin, { ...options, signal: stop.signal })).toMatchObject({
    baseline: {},
    complete: false,
  });
  expect(filesIn(baselineDir)).toEqual(before);
});

test("a folder with someone else's files is never replaced", async ({ dir }) => {
  await writeFile(join(dir, 'index.html'), 'Mine');
  const options = { urls: ['localhost:1'], out: `${dir}-out`, updateBaseline: true };
  await expect(crawl({ ...options, baselineDir: dir })).rejects.toThrow('is not a kept report');
  await expect(crawl(options)).rejects.toThrow('Add --baseline-dir');
});
