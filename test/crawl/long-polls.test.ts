import { LongPolls } from '../../src/crawl/long-polls.js';
import { visit } from '../support/facts.js';
import { PROSE, request, showing } from '../support/pages.js';
import { expect, test } from './support.js';

const OPEN = { outcome: 'pending', status: null };
const asking = (...requests) => visit('/', { render: showing([PROSE], { requests }).render });
const repeating = (path, query, details) => asking(request(path, { status: 200 }), request(path + query, details));

function namesAfter(...visits) {
  const polls = new LongPolls();
  for (const one of visits) polls.noteHealthy(one);
  return polls.names;
}

test('a repeat that stays open on two pages is a long poll, whatever it watches', () => {
  const [jobs, nodes] = ['/api/jobs', '/api/nodes'].map((path) => repeating(path, '?index=7', OPEN));
  expect(namesAfter(jobs)).toEqual([]);
  expect(namesAfter(jobs, nodes)).toEqual(['GET ?index']);
});

test('without parameters, a long poll is known by its endpoint', () => {
  const news = repeating('/api/news', '', OPEN);
  expect(namesAfter(news, news)).toEqual(['GET site.test/api/news']);
});

test('neither a first request nor the slow next page of a list is a long poll', () => {
  const first = asking(request('/api/jobs?index=7', OPEN));
  expect(namesAfter(first, first)).toEqual([]);
  const slow = repeating('/api/jobs', '?page=2', OPEN);
  const drawn = repeating('/api/jobs', '?page=2', { status: 200, drew: { chars: 5, parts: 1, text: 'Paint' } });
  expect(namesAfter(slow, slow, drawn, slow)).toEqual([]);
});
