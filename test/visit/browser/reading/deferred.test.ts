import { article } from '../../../../fixtures/html.js';
import { expect, pathsOf, test } from '../../../support/visitor.js';

const SCRIPT = { 'content-type': 'text/javascript' };
const ADD_LINK = `more.innerHTML = '<a href="/teapots">Teapots</a>'`;

test('runs the scripts that wait for the first sign of a visitor', async ({ serve, visit }) => {
  const site = await serve({
    '/': article(
      'Shop',
      `<p id="more"></p><script>
        const release = () => document.head.append(Object.assign(document.createElement('script'), { src: '/held.js' }));
        for (const type of ['mousemove', 'keydown', 'wheel', 'touchstart']) addEventListener(type, release, { once: true });
      </script>`,
    ),
    '/held.js': { headers: SCRIPT, body: ADD_LINK },
  });
  expect(pathsOf(await visit(site.url('/')))).toContain('/teapots');
});

test('waits for work that the page has handed to a worker', async ({ serve, visit }) => {
  const site = await serve({
    '/': article(
      'Shop',
      `<p id="more"></p><script>
        const worker = new Worker('/worker.js');
        worker.onmessage = () => { ${ADD_LINK} };
        worker.postMessage('search');
      </script>`,
    ),
    '/worker.js': { headers: SCRIPT, body: 'onmessage = () => setTimeout(() => postMessage(1), 400)' },
  });
  expect(pathsOf(await visit(site.url('/')))).toContain('/teapots');
});
