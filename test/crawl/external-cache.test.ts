import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { article } from '../../fixtures/html.js';
import { crawl } from '../../src/index.js';
import { expect, test } from '../support/test.js';

test('only successes are remembered, for the stated time, and a damaged cache is passed over', async ({
  serve,
  dir,
}) => {
  const other = await serve({ '/well': 'Well' }, { host: '127.0.0.2' });
  const links = ['/well', '/gone'].map((path) => `<a href="${other.url(path)}">${path}</a>`).join('');
  const site = await serve({ '/': article('Home', links) });
  const file = join(dir, 'cache/links.json');
  const run = async () => {
    other.requests.length = 0;
    const options = { render: false, out: join(dir, 'out'), externalCache: '2h', externalCacheFile: file };
    const { notices, summary } = await crawl(site.origin, options);
    expect(summary.external).toBe(2);
    return { asked: [...new Set(other.requests.map(({ path }) => path))].sort(), notices: notices.join() };
  };
  expect((await run()).asked).toEqual(['/gone', '/well']);
  expect(await run()).toEqual({ asked: ['/gone'], notices: expect.stringContaining('1 external link had answered') });

  const earlier = new Date(Date.now() - 3 * 3_600_000).toISOString();
  await writeFile(file, (await readFile(file, 'utf8')).replace(/(?<="cachedAt":")[^"]+/, earlier));
  expect((await run()).asked).toEqual(['/gone', '/well']);

  await writeFile(file, '{"externalLinks": [');
  expect(await run()).toEqual({ asked: ['/gone', '/well'], notices: expect.stringContaining('is damaged') });
  expect(JSON.parse(await readFile(file, 'utf8')).externalLinks).toHaveLength(1);
});
