import { Outages } from '../../src/crawl/outages.js';
import { visit } from '../support/facts.js';
import { PROSE, request, showing } from '../support/pages.js';
import { expect, test } from '../support/test.js';

const loaded = (shown, status) =>
  visit('/', { render: showing(shown, { requests: [request('/api/jugs', { status })] }).render });

function afterBlankPages(count) {
  const outages = new Outages();
  for (let page = 0; page < count; page++) outages.note(loaded([], 502), true);
  return outages;
}

test('a fault is known once it has wrecked several pages', () => {
  expect(afterBlankPages(1).suspected).toEqual(['GET site.test/api/jugs']);
  expect(afterBlankPages(2).known).toBeUndefined();
  expect(afterBlankPages(3).known).toEqual(['GET site.test/api/jugs']);
});

test('one answer, or one page that does without, makes every page wait in full again', () => {
  for (const status of [200, 502]) {
    const outages = afterBlankPages(3);
    outages.note(loaded([PROSE], status), false);
    expect(outages.known).toBeUndefined();
  }
});
