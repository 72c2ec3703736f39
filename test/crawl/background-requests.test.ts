import { article } from '../../fixtures/html.js';
import { BackgroundRequests } from '../../src/crawl/background-requests.js';
import { crawl } from '../../src/index.js';
import { visit } from '../support/facts.js';
import { PROSE, request, showing } from '../support/pages.js';
import { expect, linking, pathOf, test } from './support.js';

const NEWS = 'GET site.test/api/news';
const asking = (details) =>
  visit('/', { render: showing([PROSE], { requests: [request('/api/news', details)] }).render });
const unanswered = asking({ outcome: 'pending', status: null });

test('a request that a healthy page did without is not waited for again, until it answers somewhere', () => {
  const background = new BackgroundRequests();
  background.noteHealthy('/', unanswered, []);
  background.noteHealthy('/waited', unanswered, []);
  background.noteHealthy('/early', unanswered, [NEWS]);
  expect([background.endpoints, background.takeDoubted()]).toEqual([[NEWS], []]);

  background.noteAnswers(asking({ status: 200 }));
  background.noteHealthy('/under-way', unanswered, [NEWS]);
  background.noteHealthy('/later', unanswered, []);
  expect([background.endpoints, background.takeDoubted()]).toEqual([[], ['/early', '/under-way']]);
});

test('pages that did not wait for a slow request are loaded anew once it has answered', async ({ serve, out }) => {
  const asks = `<script>fetch('/api/news').then((answer) => answer.json()).then(({ price }) => document.title = price)</script>`;
  let asked = 0;
  const site = await serve({
    '/': linking('Home', '/a', '/b', '/c') + asks,
    '/api/news': () => (asked++ < 4 ? undefined : { json: { price: 'Nine' } }),
    ...Object.fromEntries(['/a', '/b', '/c'].map((path) => [path, article(path, asks)])),
  });
  const report = await crawl(site.origin, { out, concurrency: 3, screenshots: 'none' });
  expect(report.summary.errors).toBe(0);
  expect(report.pages.filter(({ title }) => title === 'Nine').map(({ url }) => pathOf(url))).toEqual(
    expect.arrayContaining(['/a', '/b', '/c']),
  );
});
