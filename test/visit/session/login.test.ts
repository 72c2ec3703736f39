import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { article, page, redirect } from '../../../fixtures/html.js';
import type { Handler } from '../../../fixtures/server.js';
import { crawled } from '../../crawl/support.js';
import { expect, test } from '../../support/input.js';
import { app, cookieOf, errorsOf, NAV, PATHS, SIGN_IN_FORM } from './support.js';

const FILLS_FORM = `export default async (page) => {
  await page.goto('/login');
  await page.fill('[name=password]', 'open-sesame');
  await page.click('button');
};`;

for (const mode of ['--render', '--no-render']) {
  test(`--login signs in again when the session ends, with ${mode}`, async ({ serve, crawlCli, file }) => {
    const sessions: string[] = [];
    let pagesLeft = 0;
    const guarded: Handler = (request) => {
      if (cookieOf(request, 'sid') !== sessions.at(-1) || pagesLeft-- <= 0) return redirect('/login', 302);
      return article(`${request.url} for ${sessions.at(-1)}`, `${NAV}<a href="/admin">Admin</a>`);
    };
    const site = await serve({
      ...Object.fromEntries(['/', ...PATHS].map((path) => [path, guarded])),
      '/admin': redirect('/login', 302),
      '/login': async (request) => {
        if (!(await text(request)).includes('open-sesame')) return page(SIGN_IN_FORM);
        // The first session lasts for three pages.
        pagesLeft = sessions.push(randomUUID()) === 1 ? 3 : Infinity;
        return {
          status: 303,
          delayMs: 100,
          headers: { location: '/welcome', 'set-cookie': `sid=${sessions.at(-1)}; HttpOnly` },
        };
      },
      '/welcome': article('Welcome'),
    });
    const { code, report, out } = await crawlCli(
      site.url('/'),
      mode,
      '--login',
      await file('login.mjs', FILLS_FORM),
      '--concurrency',
      '2',
    );
    const valid = report.pages.filter((one: { classification: string }) => one.classification === 'valid');
    expect([code, valid.length, sessions.length]).toEqual([0, 7, 2]);
    const stored = await readFile(join(out, 'crawl.db'), 'latin1');
    expect([...sessions, 'login.mjs'].filter((value) => stored.includes(value))).toEqual([]);
  });
}

test('--login carries every kind of storage over, and renews what a form in place asks for', async ({
  serve,
  crawlCli,
  file,
}) => {
  let current = 0;
  const site = await serve({
    '/login': page(`<script type="module">
      const token = await (await fetch('/api/new')).json();
      sessionStorage.token = localStorage.token = token;
      const opening = indexedDB.open('auth');
      opening.onupgradeneeded = () => opening.result.createObjectStore('items').put(token, 'token');
      opening.onsuccess = () => { document.title = 'in'; };</script>`),
    '/api/new': () => ({ json: `token-number-${++current}` }),
    '/api/check': ({ url = '' }, _, nthCall) => ({
      json: url.endsWith(`?${Array(3).fill(`token-number-${current}`)}`) && (current > 1 || nthCall < 3),
    }),
    ...Object.fromEntries(
      ['/', ...PATHS].map((path) => [
        path,
        app(`
      const db = await new Promise((ok) => { indexedDB.open('auth').onsuccess = (event) => ok(event.target.result); });
      const kept = await new Promise((ok) => { db.transaction('items').objectStore('items').get('token').onsuccess = (event) => ok(event.target.result); });
      const isIn = await (await fetch('/api/check?' + [sessionStorage.token, localStorage.token, kept])).json();
      isIn ? draw() : (app.innerHTML = '${SIGN_IN_FORM}');`),
      ]),
    ),
  });
  const login = await file(
    'login.mjs',
    `export default async (page) => { await page.goto('/login'); await page.waitForFunction("document.title === 'in'"); };`,
  );
  const { report } = await crawlCli(site.url('/'), '--login', login, '--concurrency', '2');
  expect([errorsOf(report), crawled(report).length, current]).toEqual([[], 7, 2]);
  expect(report.pages.filter((one: { classification: string }) => one.classification !== 'valid')).toEqual([]);
});

test('a module that cannot sign in ends the run with the reason @slow', async ({ serve, crawlCli, file }) => {
  const site = await serve({ '*': page('<h1>Closed</h1>') });
  const cases = [
    ['missing.mjs', 2, 'cannot read'],
    [await file('a.mjs', 'export const x = 1'), 2, 'export default'],
    [await file('b.mjs', 'export default ('), 2, 'cannot load'],
    [await file('c.mjs', FILLS_FORM), 3, "waiting for locator('[name=password]')"],
    [await file('d.mjs', 'export default () => {}'), 3, 'did not sign in'],
  ] as const;
  for (const [module, code, reason] of cases) {
    const result = await crawlCli(site.url('/'), '--login', module, '--timeout', '2');
    expect([result.code, result.stderr.replace(/\s+/g, ' ')]).toEqual([code, expect.stringContaining(reason)]);
    expect(result.stderr).not.toMatch(/open-sesame|\n\s+at /);
  }
});
