import { readdirSync, readFileSync } from 'node:fs';
import { article } from '../../fixtures/html.js';
import type { Handler, Routes } from '../../fixtures/server.js';
import { asked } from '../crawl/support.js';
import { dripping, FOREVER, running, verdictsOf, withBystanders } from '../support/hostile.js';
import { expect, test } from '../support/test.js';

for (const mode of ['--render', '--no-render']) {
  test(`responses that never end cost their own page alone with ${mode}`, async ({ serve, crawlCli }) => {
    const pages = {
      '/silent': () => undefined,
      '/trickle': dripping('text/html', '<!doctype html><title>Slow</title>', ' '),
      '/assets': article('Assets', '<img src="/endless.png" alt=""><a href="/endless.pdf">File</a>'),
    };
    const file = (type: string): Handler => {
      const drip = dripping(type, '', type === 'image/png' ? '' : 'more');
      return (request, ...rest) => (request.method === 'HEAD' ? { status: 405 } : drip(request, ...rest));
    };
    const site = await serve(
      withBystanders(pages, { '/endless.png': file('image/png'), '/endless.pdf': file('application/pdf') }),
    );
    const { report } = await crawlCli(site.url('/'), mode, '--timeout', mode === '--render' ? '4' : '2');
    expect(verdictsOf(report)).toEqual({ '/silent': 'broken-link', '/trickle': 'broken-link' });
  });
}

test("an endless page is cut off, and another site's frame that never yields costs one page", async ({
  serve,
  crawlCli,
}) => {
  const advert = await serve({ '/': running(FOREVER) }, { host: '127.0.0.2' });
  const pages = {
    '/endless': dripping('text/html', article('Endless'), `<!--${'more '.repeat(200_000)}-->`, 10),
    '/advert': article('Advert', `<iframe src="${advert.url('/')}"></iframe>`),
  };
  const site = await serve(withBystanders(pages));
  const { report } = await crawlCli(site.url('/'), '--concurrency', '2');
  // Only a browser that gives each site a process of its own, as full Chrome does, keeps the page responsive.
  expect([{}, { '/advert': 'page-hung' }]).toContainEqual(verdictsOf(report));
  expect(report.notices.join()).toContain('/endless');
});

test('a page that eats memory crashes its own tab', async ({ serve, crawlCli }) => {
  const pages: Routes = { '/heap': running('const kept = []; for (;;) kept.push(new Array(4e6).fill(0.5))') };
  if (process.platform === 'linux') {
    pages['/buffers'] = running(
      `const kept = []; while (kept.length < 25) kept.push(new Uint8Array(1e8).fill(1)); ${FOREVER}`,
    );
  }
  const site = await serve(withBystanders(pages));
  const { report } = await crawlCli(site.url('/'), '--timeout', '50', '--concurrency', '1');
  expect(verdictsOf(report)).toEqual(Object.fromEntries(Object.keys(pages).map((path) => [path, 'page-crashed'])));
});

function commandOf(id: number): string {
  try {
    return readFileSync(`/proc/${id}/cmdline`, 'utf8');
  } catch {
    return '';
  }
}

function descendantsOf(id: number): number[] {
  try {
    const lists = readdirSync(`/proc/${id}/task`).map((task) =>
      readFileSync(`/proc/${id}/task/${task}/children`, 'utf8'),
    );
    const children = lists.join(' ').match(/\d+/g)?.map(Number) ?? [];
    return children.flatMap((child) => [child, ...descendantsOf(child)]);
  } catch {
    return [];
  }
}

/** The browser of the one crawl that this test process has started with `url`. It comes after any wrapper script. */
function browserOfCrawl(url: string): number {
  const crawl = descendantsOf(process.pid).find((id) => commandOf(id).includes(url));
  const below = crawl === undefined ? [] : descendantsOf(crawl);
  const browser = below.findLast((id) => commandOf(id).includes('--no-pings') && !commandOf(id).includes('--type='));
  if (browser === undefined) throw new Error(`The crawl has no browser among: ${below.map(commandOf).join('\n')}`);
  return browser;
}

test('a browser that is killed or freezes is replaced, and no page is blamed', async ({ serve, crawlCli }) => {
  test.skip(process.platform !== 'linux', 'The browser is found through /proc');
  const striking =
    (signal: NodeJS.Signals): Handler =>
    (_, __, nth) => {
      if (nth === 1) process.kill(browserOfCrawl(site.url('/')), signal);
      return article(signal);
    };
  const site = await serve(withBystanders({ '/killed': striking('SIGKILL'), '/frozen': striking('SIGSTOP') }));
  const { code, report } = await crawlCli(site.url('/'), '--timeout', '5', '--concurrency', '2');
  expect([code, report.summary.pages, verdictsOf(report)]).toEqual([0, 5, {}]);
  expect(asked(site, '/frozen').length).toBeGreaterThan(1);
});
