import { Creations } from '../../../src/visit/session/creations.js';
import { at, savedCrawl, visit } from '../../support/facts.js';
import { expect, test } from '../../support/test.js';

test('a run that goes on from a saved crawl creates no second record', async () => {
  const created = { redirects: [{ url: '/boards/create', status: 302 }], finalUrl: '/boards/41' };
  const creations = new Creations(() => true);
  creations.recall(savedCrawl({ '/boards/create': created }, { signedIn: true }));
  const asked = [];
  const load = async (url) => ({ visit: visit(url), count: asked.push(url) });
  for (const path of ['/boards/create', '/cards/create', '/members/new']) await creations.around(at(path), load);
  expect(asked).toEqual([at('/boards/41'), at('/members/new')]);
});
