import { Robots } from '../../../src/crawl/politeness/robots.js';
import { MAX_CRAWL_DELAY_MS, parseRobots } from '../../../src/crawl/politeness/robots-file.js';
import { MAX_ROBOTS_BYTES } from '../../../src/model/limits.js';
import { savedForms } from '../../support/encodings.js';
import { expect, test } from '../../support/input.js';

const SETTINGS = { agent: 'rendercrawl', ignore: false, retries: 2 };
const ALL = 'User-agent: *\n';

function parse(content: string | Buffer, agent = 'rendercrawl') {
  return parseRobots(Buffer.from(content), 'https://site.test/robots.txt', agent);
}

const CASES: [name: string, file: string | Buffer, allowed: string[], disallowed: string[]][] = [
  ['an empty rule', `${ALL}Disallow:`, ['/a'], []],
  ['a web page', '<!doctype html><p>Disallow: /</p>', ['/a'], []],
  ['a prefix, in its own case', `${ALL}Disallow: /shop`, ['/Shop', '/a/shop'], ['/shop', '/shopping', '/shop?a']],
  ['the longest rule', `${ALL}Allow: /a/b\nDisallow: /a\nDisallow: /a/b/c`, ['/a/b'], ['/a', '/a/b/c']],
  ['a tie', `${ALL}Disallow: /a\nAllow: /a`, ['/a'], []],
  ['wildcards', `${ALL}Disallow: /*.pdf$\nDisallow: /*?sort=`, ['/a.pdf?x', '/sort='], ['/a/b.pdf', '/a?sort=up']],
  ['our own group', `${ALL}Disallow: /a\n\nUSER-AGENT: RenderCrawl/2\nDisallow: /b`, ['/a'], ['/b']],
  ["another's group", 'User-agent: render\nUser-agent: rendercrawler\nDisallow: /', ['/a'], []],
  ['our own group without rules', `${ALL}Disallow: /\nUser-agent: rendercrawl`, ['/a'], []],
  ['groups that repeat', `${ALL}Disallow: /a\nUser-agent: b\nDisallow: /b\n${ALL}Disallow: /c`, ['/b'], ['/a', '/c']],
  ['a rule above all groups', `Disallow: /a\n${ALL}Disallow: /b`, ['/a'], ['/b']],
  ['other lines in a group', `${ALL}Sitemap: /s.xml\nHost: x\n\nUser-agent: b\nDisallow: /a`, ['/b'], ['/a']],
  ['comments', `${ALL}# Disallow: /a\nDisallow: /b#c # why`, ['/a'], ['/b']],
  ['misspellings', 'User agent: *\nDissallow : /a\n  disallow /b', ['/c'], ['/a', '/b']],
  ['letters beyond ASCII', `${ALL}Disallow: /ü\nDisallow: /%e6%97%a5`, ['/u'], ['/ü', '/%c3%bc', '/日']],
  [
    'punctuation',
    `${ALL}Disallow: /*f[\nDisallow: /a|b\nDisallow: /*q='\nDisallow: /~x`,
    ['/f'],
    ['/?f[]=1', '/?f%5B', '/a|b', "/?q='", '/%7Ex'],
  ],
  ['a bracket in a query', `${ALL}Disallow: /*?f[`, ['/a?f=1', '/f['], ['/a?f[x]=1', '/a?f%5Bx%5D=1']],
  [
    'an empty query',
    `${ALL}Disallow: /*?\nDisallow: /a$`,
    ['/page', '/page#?', '/what%3F'],
    ['/page?', '/page?a', '/a'],
  ],
  ['an empty query at the end', `${ALL}Disallow: /\nAllow: /*?$`, ['/page?'], ['/page', '/page?a']],
  ['escaped letters', `${ALL}Disallow: /%62%61%7A\nDisallow: /qux`, ['/bar'], ['/baz', '/b%61z', '/%71ux']],
  ['escaped letters in an exception', `${ALL}Disallow: /\nAllow: /%62%61%7A`, ['/%62%61%7A'], ['/baz']],
  ['escaped wildcards', `${ALL}Disallow: /a-%2A.html\nDisallow: /b-%24`, ['/a-x.html', '/b-'], ['/a-*.html', '/b-$']],
  ['a dollar within a rule', `${ALL}Disallow: /a$b`, ['/a'], ['/a$b', '/a%24b']],
  ['an escaped slash', `${ALL}Disallow: /a%2Fb`, ['/a/b'], ['/a%2fb']],
  ['a doubled slash', `${ALL}Disallow: //a`, ['/a'], ['//a']],
  ['the file itself', `${ALL}Disallow: /`, ['/robots.txt'], ['/']],
  ['half a byte-order mark', Buffer.from(`\xef\xbb${ALL}Disallow: /a`, 'latin1'), ['/b'], ['/a']],
  ['mixed encodings', Buffer.from(`# caf\xe9\n${ALL}Disallow: /\xc3\xbc`, 'latin1'), ['/u'], ['/ü']],
  ...savedForms(`${ALL}Disallow: /café\n`).map(([name, bytes]): (typeof CASES)[number] => [
    name,
    bytes,
    ['/a'],
    ['/café'],
  ]),
];

test('applies the rules of RFC 9309', () => {
  for (const [name, content, allowed, disallowed] of CASES) {
    const { allows } = parse(content);
    expect
      .soft(
        [...allowed, ...disallowed].filter((path) => allows(new URL(`http://other.test${path}`))),
        name,
      )
      .toEqual(allowed);
  }
  expect(parse('User-agent: Bot\nDisallow: /', 'bot/1.0 (+about)').allows(new URL('https://site.test/'))).toBe(false);
});

test('reads and clamps Crawl-delay', () => {
  const delays = ['2', '0.5', '0,5', '86400', '-1', 'soon'].map(
    (value) => parse(`${ALL}Crawl-delay: ${value}`).crawlDelayMs,
  );
  expect(delays).toEqual([2000, 500, 500, MAX_CRAWL_DELAY_MS, 0, 0]);
  expect(parse('User-agent: other\nCrawl-delay: 5').crawlDelayMs).toBe(0);
});

test('fetches once for each origin, through redirects', async ({ serve, client }) => {
  const site = await serve({
    '/robots.txt': { status: 301, headers: { location: '/files/robots.txt' } },
    '/files/robots.txt': `Sitemap: /a.xml\n${ALL}Disallow: /a\nCrawl-delay: 1\nsitemap: /b.xml`,
  });
  const page = new URL(site.url('/a'));
  const robots = new Robots(client, SETTINGS);
  const [rules] = await Promise.all([robots.of(page), robots.of(new URL(site.url('/b')))]);
  const sitemaps = [site.url('/a.xml'), site.url('/b.xml')];
  expect([rules.refuse(page), rules.crawlDelayMs, rules.sitemaps]).toEqual(['robots', 1000, sitemaps]);
  expect(site.requests).toHaveLength(2);

  const ignored = await new Robots(client, { ...SETTINGS, ignore: true }).of(page);
  expect([ignored.refuse(page), ignored.crawlDelayMs, ignored.sitemaps]).toEqual([undefined, 0, sitemaps]);
});

test('a missing file allows all, and one that cannot be read allows nothing', async ({ serve, client }) => {
  const site = await serve({});
  const page = new URL(site.url('/a'));
  const refusal = async (ignore = false) =>
    (await new Robots(client, { ...SETTINGS, retries: 0, ignore }).of(page)).refuse(page);
  const cases = [
    [{ status: 404, body: `${ALL}Disallow: /` }, undefined],
    [{ status: 403 }, undefined],
    [{ status: 302, headers: { location: '/robots.txt' } }, undefined],
    [{ status: 503 }, 'robots-unavailable'],
  ] as const;
  for (const [answer, expected] of cases) {
    site.routes['/robots.txt'] = answer;
    expect(await refusal(), String(answer.status)).toBe(expected);
  }
  expect(await refusal(true)).toBeUndefined();
  site.routes['/robots.txt'] = (request) => void request.socket.destroy();
  expect(await refusal()).toBe('robots-unavailable');
});

test('tries again after a passing failure', async ({ serve, client }) => {
  const site = await serve({
    '/robots.txt': (_, __, nth) =>
      nth < 3 ? { status: nth === 1 ? 503 : 429, headers: { 'retry-after': '0' } } : `${ALL}Disallow: /`,
  });
  const page = new URL(site.url('/a'));
  expect((await new Robots(client, SETTINGS).of(page)).refuse(page)).toBe('robots');
});

test('reads a long file up to its last whole line', async ({ serve, client }) => {
  const end = `\n${ALL}Disallow: /a\nDisallow: /`;
  const site = await serve({ '/robots.txt': `${'#'.repeat(MAX_ROBOTS_BYTES - end.length)}${end}cut\n` });
  const { refuse } = await new Robots(client, SETTINGS).of(new URL(site.origin));
  expect(['/a', '/b'].map((path) => refuse(new URL(site.url(path))))).toEqual(['robots', undefined]);
});
