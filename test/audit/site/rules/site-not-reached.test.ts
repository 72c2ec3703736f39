import { article, page, redirect } from '../../../../fixtures/html.js';
import type { Routes } from '../../../../fixtures/server.js';
import { expect, linking, test } from '../../../crawl/support.js';

const GATE = article('Are you old enough?', '<a href="/imprint">Imprint</a>');
const CASES: [name: string, routes: Routes, seen?: string][] = [
  ['a gate at every address', { '/imprint': article('Imprint'), '/*': GATE }, 'one and the same page'],
  [
    'a redirect to a gate',
    { '/gate': GATE, '/imprint': article('Imprint'), '/*': redirect('/gate') },
    'one and the same page',
  ],
  [
    'a redirect to a sign-in',
    { '/login': page('<input type="password">'), '/*': redirect('/login') },
    'a sign-in page',
  ],
  [
    'a site that lies below a language',
    { '/': redirect('/en/'), '/en/': linking('Home', '/news'), '/*': ({ url = '' }) => article(url) },
  ],
  [
    'old addresses of a home page',
    { '/sitemap.xml': { status: 404 }, '/': linking('Home', '/a', '/b', '/index.html'), '/*': redirect('/') },
  ],
];

for (const [name, routes, seen] of CASES) {
  test(`${name} ${seen ? 'is not the site' : 'is the site'}`, async ({ serve, crawlHttp }) => {
    const site = await serve({ '/robots.txt': { status: 404 }, ...routes });
    const listed = ['/', '/news', '/sport'].map((path) => `<url><loc>${site.url(path)}</loc></url>`);
    site.routes['/sitemap.xml'] ??= `<urlset>${listed.join('')}</urlset>`;
    const { findings } = await crawlHttp(site.origin);
    const walls = findings.filter(({ rule }) => rule === 'site-not-reached');
    expect(walls).toMatchObject(seen ? [{ severity: 'error', message: expect.stringContaining(seen) }] : []);
  });
}

test('a challenge that answers 200 is not the site', async ({ serve, crawlHttp }) => {
  const site = await serve({ '/': '<title>Just a moment...</title><p>This will take a few seconds.</p>' });
  expect((await crawlHttp(site.origin)).findings).toMatchObject([
    { message: expect.stringContaining('a bot challenge') },
  ]);
});
