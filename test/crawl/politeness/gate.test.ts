import { article, page, prose, redirect } from '../../../fixtures/html.js';
import type { Handler, LoggedRequest } from '../../../fixtures/server.js';

import { asked, crawled, expect, linking, pathOf, skipped, test } from '../support.js';

const anyPage: Handler = ({ url = '' }) => (url.startsWith('/p/') ? article(url) : { status: 404 });
const FILE = { headers: { 'content-type': 'application/pdf' } };

/** Requests that leave a gap apart arrive with jitter, but the nth of them cannot come before n gaps have passed. */
function tooEarly([first, ...paced]: LoggedRequest[], gapMs: number): string[] {
  return paced.filter(({ atMs }, index) => atMs - first.atMs < index * gapMs).map(({ path }) => path);
}

function fedBy(api: string): string {
  const show =
    'document.querySelector("main").innerHTML = response.ok ? await response.text() : "Something went wrong"';
  return page(`<script type="module">const response = await fetch('${api}'); ${show}</script>`);
}

test('--rate-limit and Crawl-delay count pages, redirects and checks together, for each host', async ({
  serve,
  crawlCli,
}) => {
  const files = Array.from({ length: 6 }, (_, n) => `/files/${n}.pdf`);
  const routes = {
    '/': linking('Home', '/p/1', '/p/2', '/moved', ...files),
    '/moved': redirect('/p/3'),
    '/files/*': FILE,
  };
  const limited = await serve({ ...routes, '*': anyPage });
  const delayed = await serve(
    { ...routes, '/robots.txt': 'User-agent: *\nCrawl-delay: 0.3', '*': anyPage },
    { host: '127.0.0.2' },
  );
  const { code } = await crawlCli(limited.url('/'), delayed.url('/'), '--rate-limit', '5', '--no-sitemap');
  expect(code).toBe(0);
  for (const [site, gapMs] of [
    [limited, 200],
    [delayed, 300],
  ] as const) {
    const afterHome = site.requests.filter(({ path }) => /^\/($|p\/|files|moved)/.test(path));
    expect(afterHome.length).toBeGreaterThanOrEqual(11);
    expect(tooEarly(afterHome, gapMs)).toEqual([]);
  }
});

for (const mode of ['--render', '--no-render']) {
  test(`Retry-After holds all requests to its host, and no other, with ${mode}`, async ({ serve, crawlCli }) => {
    const refusing =
      (status: number, reply: string | typeof FILE): Handler =>
      (_, __, nth) =>
        nth === 1 ? { status, headers: { 'retry-after': '1' } } : reply;
    const other = await serve({ '/busy': { status: 429, headers: { 'retry-after': '3600' } } }, { host: '127.0.0.2' });
    const site = await serve({
      '/': linking('Home', other.url('/busy'), '/busy', '/p/1'),
      '/busy': refusing(429, linking('Busy', '/down.pdf', '/later.pdf')),
      '/down.pdf': refusing(503, FILE),
      '/later.pdf': FILE,
      '*': anyPage,
    });
    const { report } = await crawlCli(site.url('/'), mode, '--concurrency', '1', '--no-sitemap');
    expect(report.findings).toMatchObject([{ rule: 'unverified-link', url: other.url('/busy') }]);
    expect(other.requests).toHaveLength(1);
    const waitedMs = (refused: string, next: LoggedRequest[]) => next[0].atMs - asked(site, refused)[0].atMs;
    expect(waitedMs('/busy', asked(site, '/busy').slice(1))).toBeGreaterThanOrEqual(990);
    expect(waitedMs('/busy', asked(site, '/p/1'))).toBeGreaterThanOrEqual(990);
    expect(waitedMs('/down.pdf', asked(site, '/later.pdf'))).toBeGreaterThanOrEqual(990);
  });
}

test('a page whose API asks for a pause is loaded again, and not called broken', async ({ serve, crawlCli }) => {
  const refusal = (seconds: number, status = 429) => ({ status, headers: { 'retry-after': `${seconds}` }, json: {} });
  const site = await serve({
    '/': linking('Home', '/paced', '/spent', '/tracked'),
    '/paced': fedBy('/api/paced'),
    '/api/paced': (_, __, nth) =>
      [refusal(1), refusal(0, 503)][nth - 1] ?? {
        headers: { 'content-type': 'text/plain' },
        body: prose('Paced').join(' '),
      },
    '/spent': fedBy('/api/spent'),
    '/api/spent': refusal(3600),
    '/tracked': article('Tracked', `<script>fetch('/monitoring', { method: 'POST' })</script>`),
    '/monitoring': refusal(60),
  });
  const { code, report, stdout } = await crawlCli(site.url('/'));
  const findings = report.findings.map(({ rule, url }: { rule: string; url: string }) => `${rule} ${pathOf(url)}`);
  expect([code, findings]).toEqual([3, ['unverified-link /spent']]);
  expect(stdout).toMatch(/\nInconclusive: 1 page may be broken.*\/spent .*429.*\n$/);
  expect(asked(site, '/paced')[1].atMs - asked(site, '/api/paced')[0].atMs).toBeGreaterThanOrEqual(990);
  expect(asked(site, '/tracked')).toHaveLength(1);
});

for (const mode of ['--render', '--no-render']) {
  test(`robots.txt and the scope hold on every hop with ${mode}`, async ({ serve, crawlCli }) => {
    const second = await serve({ '/robots.txt': 'User-agent: *\nDisallow: /closed', '/docs/': article('Second') });
    const site = await serve({
      '/robots.txt': 'User-agent: *\nDisallow: /docs/private',
      '/docs/': linking('Home', 'a', 'b', 'c', 'd', 'e.pdf', 'f'),
      '/docs/a': redirect('hop'),
      '/docs/hop': redirect('private/1'),
      '/docs/b': redirect('admin'),
      '/docs/c': redirect(second.url('/closed')),
      '/docs/d': redirect('/blog'),
      '/docs/e.pdf': redirect('private/2.pdf'),
      '/docs/f': page('', { head: '<meta http-equiv="refresh" content="0; url=private/3">' }),
      '/blog': linking('Blog', '/docs/only-from-blog'),
    });
    const { report } = await crawlCli(site.url('/docs/'), second.url('/docs/'), mode, '--exclude', '/docs/admin');
    const paths = [...site.requests, ...second.requests].map(({ path }) => path);
    expect(paths.filter((path) => /private|admin|closed|only-from/.test(path))).toEqual([]);
    expect(skipped(report)).toEqual({
      '/docs/private/1': 'robots',
      '/docs/private/2.pdf': 'robots',
      '/docs/private/3': 'robots',
      '/docs/admin': 'excluded',
      '/closed': 'robots',
    });
  });
}

test('a link with an empty query is judged as written, and does not hide its page', async ({ serve, crawlHttp }) => {
  const site = await serve({
    '/robots.txt': 'User-agent: *\nDisallow: /*?',
    '/': linking('Home', '/a?', '/a', '/b?'),
    '/a': article('A'),
  });
  expect(crawled(await crawlHttp(site.origin))).toEqual(['/', '/a']);
  expect(site.requests.filter(({ path }) => /^\/b|\?/.test(path))).toEqual([]);
});
