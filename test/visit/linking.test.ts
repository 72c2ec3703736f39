import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import iconv from 'iconv-lite';
import { article, page, redirect } from '../../fixtures/html.js';
import type { Report } from '../../src/index.js';
import { asked, crawled, linking, pathOf } from '../crawl/support.js';
import { expect, test } from '../support/test.js';

const findingsOf = ({ findings }: Report) => findings.map(({ rule, url }) => `${rule} ${pathOf(url)}`).sort();
const PAGES = ['/new/x', '/based/sub/y', '/a/s.html', '/p', '/n%C3%A9/?q=%E9', '/in-frame', '/in-srcdoc', '/in-shadow'];

for (const mode of ['--render', '--no-render']) {
  test(`links lead where a visitor would get with ${mode}`, async ({ serve, crawlCli }) => {
    const other = await serve(
      {
        '/no-head': ({ method }) => (method === 'HEAD' ? { status: 404 } : article('Fine')),
        '/forbidden': { status: 403 },
        '/denied': { status: 999 },
        '/challenge': { status: 503, headers: { 'cf-mitigated': 'challenge' } },
      },
      { host: '127.0.0.2' },
    );
    const external = Object.keys(other.routes).map(other.url);
    const site = await serve({
      ...Object.fromEntries(
        PAGES.map((path) => [path, article(`Notes ${path.length} ${path.at(-1)}`, '<p id="x"><p id="y">')]),
      ),
      '/': linking(
        'Home',
        '/old/p',
        '/old/base',
        '/a/b/page',
        '/p#x',
        '/p#y',
        '/legacy',
        '/refresh',
        '/parts',
        ...external,
      ),
      '/old/p': redirect('/new/p'),
      '/new/p': linking('Moved', './x'),
      '/old/base': redirect('/based/p'),
      '/based/p': linking('Based', 'y').replace('</head>', '<base href="sub/"></head>'),
      '/a/b/page': linking('No extension', '../s.html'),
      '/legacy': {
        headers: { 'content-type': 'text/html; charset=iso-8859-1' },
        body: iconv.encode(linking('Legacy', '/né/?q=é'), 'latin1'),
      },
      '/refresh': page('<p>This page has moved.</p>', { head: '<meta http-equiv="refresh" content="0; url=/gone">' }),
      '/parts': article(
        'Parts',
        `<iframe src="/frame"></iframe><iframe srcdoc="<a href=/in-srcdoc>Go</a>"></iframe>
        <div><template shadowrootmode="closed"><a href="/in-shadow">Go</a></template></div>`,
      ),
      '/frame': linking('Frame', '/in-frame'),
    });
    const { report } = await crawlCli(site.url('/'), mode, '--retries', '0');
    expect(crawled(report)).toEqual(expect.arrayContaining(PAGES));
    expect(asked(site, '/p')).toHaveLength(1);
    expect(findingsOf(report).filter((finding) => /^(broken|unverified)/.test(finding))).toEqual([
      expect.stringMatching(/^broken-link \/(refresh|gone)$/),
      'unverified-link /challenge',
      'unverified-link /denied',
      'unverified-link /forbidden',
    ]);
  });
}

test('hash routes are pages, and a script can make the target of a fragment', async ({ serve, crawlCli }) => {
  const site = await serve({
    '/': linking('Home', '/#/a', '/#!/b', '/p#made', '/p#absent'),
    '/p': article('Scripted', `<script>setTimeout(() => { document.querySelector('p').id = 'made'; }, 300)</script>`),
  });
  const { report } = await crawlCli(site.url('/'));
  expect(crawled(report).sort()).toEqual(['/', '/#!/b', '/#/a', '/p']);
  expect(findingsOf(report).filter((finding) => finding.startsWith('broken'))).toEqual(['broken-fragment /p#absent']);
});

test('an incomplete certificate chain is named as a TLS fault, and --insecure accepts it', async ({
  serve,
  crawlCli,
}) => {
  const pem = readFileSync(new URL('../../fixtures/tls/incomplete-chain.pem', import.meta.url));
  const server = createServer({ key: pem, cert: pem }, ({ url }, response) => {
    response.writeHead(url === '/' ? 200 : 404, { 'content-type': 'text/html' }).end(article(`Secure ${url}`));
  });
  await once(server.listen(0, '127.0.0.2'), 'listening');
  try {
    const secure = `https://127.0.0.2:${(server.address() as AddressInfo).port}/`;
    const site = await serve({ '/': linking('Home', secure) });
    const { report } = await crawlCli(site.url('/'), '--no-render');
    expect(report.findings).toMatchObject([{ url: secure, message: expect.stringContaining('TLS') }]);
    const accepted = await crawlCli(secure, '--insecure');
    expect([accepted.code, crawled(accepted.report)]).toEqual([0, ['/']]);
  } finally {
    server.close().closeAllConnections();
  }
});
