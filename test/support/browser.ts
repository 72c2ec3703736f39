import { findBrowser } from '../../src/visit/browser/setup/find.js';
import { test as base } from './test.js';

export { expect } from './test.js';

/** Makes Playwright's own `page` fixture use the browser that a crawl would. */
export const test = base.extend({
  launchOptions: [
    async ({ launchOptions }, use) => use({ ...launchOptions, executablePath: await findBrowser() }),
    { scope: 'worker' },
  ],
});
