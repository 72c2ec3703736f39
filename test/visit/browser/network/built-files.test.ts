import { article } from '../../../../fixtures/html.js';
import { expect, test } from '../../../support/visitor.js';

const LOADS = 4;
const CACHING = {
  '/app-Dk3x9QpL.js': {},
  '/app.js': {},
  '/shop-4bC1de20.js': { 'cache-control': 'public, max-age=0' },
  '/user-7fA2bc91.js': { 'cache-control': 'no-store' },
};

test('a tab keeps a script that is named after its content, unless the server has a rule', async ({ serve, visit }) => {
  const paths = Object.keys(CACHING);
  const script = (path) => ({ body: '', headers: { 'content-type': 'text/javascript', ...CACHING[path] } });
  const site = await serve({
    ...Object.fromEntries(paths.map((path) => [path, script(path)])),
    '/*': article('Walks', paths.map((path) => `<script src="${path}"></script>`).join('')),
  });
  const counts = () => paths.map((path) => site.requests.filter((request) => request.path === path).length);
  for (let load = 0; load < LOADS; load++) await visit(site.url(`/walks/${load}`));
  const [kept, ...others] = counts();
  expect(kept).toBeLessThan(LOADS);
  expect(others).toEqual([LOADS, LOADS, LOADS]);

  await visit(site.url('/walks/0'), { mode: 'thorough' });
  expect(counts()[0]).toBe(kept + 1);
});
