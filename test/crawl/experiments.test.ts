import { article } from '../../fixtures/html.js';
import { crawl } from '../../src/index.js';
import { Store } from '../../src/store/store.js';
import { asked, expect, linking, pathOf, test } from './support.js';

const retrying = (path) => `<script type="module">
  for (let tries = 0; tries < 3; tries++) {
    await fetch('${path}');
    await new Promise((resolve) => setTimeout(resolve, 700));
  }
</script>`;

test('a quick experiment clears a page, and only a full load counts against one', async ({ serve, out }) => {
  const toast = `<script>fetch('/api/prices').then(() => {
    const toast = Object.assign(document.createElement('div'), { role: 'alert', textContent: 'Could not load the prices.' });
    document.body.append(toast);
    setTimeout(() => toast.remove(), 1500);
  })</script>`;
  const site = await serve({
    '/': linking('Home', '/calm', '/upset', '/a', '/b', '/c'),
    '/calm': article('Calm', retrying('/api/badge')),
    '/upset': article('Upset', toast),
    ...Object.fromEntries(['/a', '/b', '/c'].map((path) => [path, article(path)])),
  });
  const { findings } = await crawl(site.origin, { out, screenshots: 'none' });
  const errors = findings.filter(({ severity }) => severity === 'error');
  expect(errors.map(({ rule, url }) => [rule, pathOf(url)])).toEqual([['failed-request', '/upset']]);
  expect(asked(site, '/calm')).toHaveLength(2);

  const store = Store.read(`${out}/crawl.db`);
  const secondLoads = [...store.visits()].flatMap(({ second }) => second ?? []);
  store.close();
  expect(secondLoads.map(({ url, render }) => [pathOf(url), render?.hastened])).toEqual([['/upset', undefined]]);
});
