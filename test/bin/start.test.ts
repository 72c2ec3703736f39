import { fileURLToPath } from 'node:url';
import { article } from '../../fixtures/html.js';
import { expect, runNode, test } from '../support/test.js';

const START = fileURLToPath(new URL('../../bin/start.js', import.meta.url));

test('with no URL, finds the six faults of the demo shop and no other error', async ({ dir }) => {
  const { code, stdout } = await runNode([START, '--format', 'json', '--timeout', '8'], { env: { INIT_CWD: dir } });
  const errors = JSON.parse(stdout).findings.filter(({ severity }) => severity === 'error');

  expect(errors.map(({ url, rule }) => `${new URL(url).pathname} ${rule}`).sort()).toEqual([
    '/files/care-guide.pdf broken-link',
    '/files/studio.jpg broken-resource',
    '/journal failed-request',
    '/products/morning-mug broken-control',
    '/products/noodle-bowl broken-control',
    '/products/stem-vase blank-page',
    '/workshops stuck-loading',
  ]);
  expect(code).toBe(0);
});

test('with a URL, crawls it and exits with the verdict @slow', async ({ serve, dir }) => {
  const site = await serve({ '/': article('Home', '<a href="/gone">Gone</a>') });
  const { code, stdout } = await runNode([START, '--no-render', site.origin], { env: { INIT_CWD: dir } });

  expect(stdout).toContain('/gone');
  expect(code).toBe(1);
});
