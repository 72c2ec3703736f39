import { article } from '../../fixtures/html.js';
import { asked, crawled, expect, test } from './support.js';

const MENU = `<nav><button onclick="fetch('/menu').then(() => this.insertAdjacentHTML('afterend', '<a href=/help>Help</a>'))">More</button></nav>`;
const goesTo = (path: string) => `<button onclick="location = '${path}'">Open</button>`;
const ITEMS = [1, 2, 3, 4, 5, 6].map((n) => `/items/${n}`);

test("--click tries a shared control once and a template's on a few pages, and is named without it", async ({
  serve,
  crawlCli,
}) => {
  const site = await serve({
    '/': MENU + article('Home', [...ITEMS, '/a', '/b'].map((path) => `<a href="${path}">${path}</a>`).join(' ')),
    '/items/*': ({ url = '' }) => MENU + article(url, `<button role="tab" onclick="fetch('/tab')">Reviews</button>`),
    '/a': MENU + article('A', goesTo('/behind-a')),
    '/b': MENU + article('B', goesTo('/behind-b')),
    ...Object.fromEntries(['/help', '/behind-a', '/behind-b'].map((path) => [path, MENU + article(path)])),
    '/menu': { json: {} },
    '/tab': { json: {} },
  });
  const plain = await crawlCli(site.origin, '--max-pages', '1');
  expect(plain.report.notices.join()).toContain('such as "More", was met on 1 page. Add --click');

  const { report } = await crawlCli(site.origin, '--click', '--concurrency', '4');
  expect(crawled(report)).toEqual(expect.arrayContaining(['/help', '/behind-a', '/behind-b']));
  expect([asked(site, '/menu').length, asked(site, '/tab').length]).toEqual([1, 2]);
  expect(ITEMS.map((path) => asked(site, path).length)).toEqual([2, 2, 1, 1, 1, 1]);
  expect(report.notices).toEqual([]);
});

test('--click gives up a submenu that leads nowhere, and goes on with its menu', async ({ serve, crawlCli }) => {
  const languages = Array.from(
    { length: 30 },
    (_, n) => `<button onclick="fetch('/language/${n}')">Tongue ${n}</button>`,
  );
  const opens = (label: string, html: string) =>
    `<div><button onclick="this.after(this.parentNode.lastChild.content)">${label}</button><template>${html}</template></div>`;
  const site = await serve({
    '/': article('Home', opens('Account', opens('Language', languages.join('')) + goesTo('/profile'))),
    '/profile': article('Profile'),
    '/language/*': { json: {} },
  });
  const { report } = await crawlCli(site.origin, '--click');
  expect([crawled(report), report.notices]).toEqual([['/', '/profile'], []]);
  expect(site.requests.filter(({ path }) => path.startsWith('/language/'))).toHaveLength(5);
});
