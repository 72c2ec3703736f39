import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { audited, GONE } from '../support/audit.js';
import { test as base, expect } from '../support/browser.js';
import { at, doc, redirected, render, view } from '../support/facts.js';

export { expect };

const PIXEL = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';
const SCREENSHOT = 'screenshots/stock.png';
const PROSE = Array.from({ length: 120 }, (_, n) => `word${n}`).join(' ');

export async function saveScreenshot(out) {
  await mkdir(join(out, 'screenshots'), { recursive: true });
  await writeFile(join(out, SCREENSHOT), PIXEL, 'base64');
}

/** `show` opens a page from disk. A test fails if the page logs an error, opens a dialog or uses the network. */
export const test = base.extend({
  show: async ({ page, dir }, use) => {
    const faults = [];
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => faults.push(dialog.message()) && dialog.dismiss());
    await page.context().route(/^http/, (route) => faults.push(route.request().url()) && route.abort());
    await saveScreenshot(dir);
    await use(async (pieces, route = '') => {
      await writeFile(join(dir, 'page.html'), [...pieces].join(''));
      await page.goto('about:blank');
      await page.goto(`${pathToFileURL(join(dir, 'page.html'))}#/${route}`);
    });
    expect(faults).toEqual([]);
  },
});

/** Something for every view. `text` stands wherever a site can put its own. */
export function shop(text = 'Sale') {
  const request = { url: at('/api/stock'), method: 'GET', status: 500, outcome: 'http-error', detail: text };
  const links = ['/old', '/stock', '/private', '/archive', '/my_page', '/my-page', 'https://127.0.0.2/'];
  return audited(
    {
      '/': {
        doc: doc({ title: text }),
        links: [
          { url: '/about', href: text },
          { url: '/gone', text },
          { url: '/logo.png', kind: 'image', text },
          { url: '/subscribe', kind: 'form', method: 'post' },
          ...links,
        ],
      },
      '/about': { doc: doc({ title: 'Who we are' }), links: ['/', '/gone'], target: { inSitemap: true } },
      '/gone': GONE,
      '/old': { ...redirected('/old', '/older', '/about'), links: ['/', '/gone'] },
      '/stock': {
        render: render({ view: view({ blocks: [] }), requests: [request] }),
        second: true,
        screenshot: SCREENSHOT,
      },
      '/my_page': { doc: doc({ text: PROSE }) },
      '/my-page': { doc: doc({ text: PROSE }) },
      '/private': { target: { action: 'skip', reason: 'robots' } },
      '/archive': { target: { action: 'skip', reason: 'excluded' } },
      '/subscribe': { status: 405, target: { action: 'check' } },
      '/logo.png': { contentType: 'image/png' },
      'https://127.0.0.2/': { status: 429, second: true },
    },
    { notices: [text], probes: [{ purpose: 'parameter', url: '/about?page=2', base: '/about', status: 500 }] },
  );
}

/** A start page, and `size` pages in ten sections that each link to the next page. */
export function largeSite(size) {
  const pathOf = (n) => `/part${n % 10}/page${n % size}`;
  const pages = Array.from({ length: size }, (_, n) => [pathOf(n), { links: ['/', pathOf(n + 1)] }]);
  return audited({ '/': { links: [pathOf(0), '/zz-gone'] }, ...Object.fromEntries(pages), '/zz-gone': GONE });
}

export const ROUTES = [
  '',
  'gallery',
  'pages',
  ...['/', '/stock', '/old'].map((path) => `page/${encodeURIComponent(at(path))}`),
  ...['redirects', 'parameters', 'patterns', 'duplicates', 'impact'].map((audit) => `audits/${audit}`),
  'coverage',
  'graph',
];

/** Resolves once the viewer has drawn the route. */
export async function go(page, route) {
  await page.evaluate(async (hash) => {
    location.hash = hash;
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  }, `#/${route}`);
}
