import { article } from '../../../../fixtures/html.js';
import { optionsSchema } from '../../../../src/options/schema.js';
import { loadAccess } from '../../../../src/visit/access.js';
import { findBrowser } from '../../../../src/visit/browser/setup/find.js';
import { createProfile } from '../../../../src/visit/browser/tabs/profile.js';
import { TabPool } from '../../../../src/visit/browser/tabs/tab-pool.js';
import { expect, test } from '../../../support/test.js';

const SITE = '127.0.0.1';

async function openPool() {
  const options = optionsSchema.parse({});
  const isOwn = () => true;
  const access = await loadAccess(options, { isTrusted: isOwn, startUrls: [] });
  return new TabPool(await findBrowser(options.browser), await createProfile({ options, access, isOwn }));
}

test('a tab that is reused lets go of the pages that it has shown', async ({ serve }) => {
  const site = await serve({ '/*': article('Note') });
  const pool = await openPool();
  try {
    const tab = await pool.take(SITE, false);
    for (let page = 0; page < 25; page++) {
      await tab.page.goto(site.url(`/${page}`));
      pool.giveBack(tab);
      expect(await pool.take(SITE, false)).toBe(tab);
    }
    await expect.poll(async () => (await tab.cdp.send('Memory.getDOMCounters')).documents).toBeLessThan(3);
  } finally {
    await pool.close();
  }
});
