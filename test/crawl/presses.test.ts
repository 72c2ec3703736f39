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

test('--click opens a tree to its leaves and tries a menu of icons, before any filter', async ({ serve, crawlCli }) => {
  const branch = (name: string, inner: string) =>
    `<li><i style="cursor: pointer" onclick="this.parentNode.append(this.nextElementSibling.content)">▸</i>${name}<template><ul>${inner}</ul></template></li>`;
  const shelf = (name: string) => branch(name, branch('Drawer', branch('Box', `<li><a href="/${name}">Open</a></li>`)));
  const icons = [1, 2, 3, 4, 5].map(
    (n) => `<button onclick="${n < 5 ? '' : "location = '/icon'"}"><svg></svg></button>`,
  );
  const site = await serve({
    '/': article(
      'Store',
      `<select aria-label="Filter" onchange="fetch('/filtered')"><option>all<option>new</select>
      <ul class="tree">${shelf('oak')}${shelf('elm')}</ul><nav>${icons.join('')}</nav>`,
    ),
    ...Object.fromEntries(['/oak', '/elm', '/icon'].map((path) => [path, article(path)])),
    '/filtered': { json: {} },
  });
  const { report } = await crawlCli(site.origin, '--click');
  expect(crawled(report).sort()).toEqual(['/', '/elm', '/icon', '/oak']);
  expect(report.pages[0].steps.others.at(-1)).toBe('list Filter = new');
});

test('--click does not press the same control again on a page that is only sorted or filtered', async ({
  serve,
  crawlCli,
}) => {
  const links = ['?state=open', '?owner=me'].map((query) => `<a href="/${query}">${query}</a>`).join(' ');
  const site = await serve({
    '/': article('Jobs', `${links}<button onclick="fetch('/totals')">Totals</button>`),
    '/totals': { json: {} },
  });
  const { report } = await crawlCli(site.origin, '--click');
  expect([crawled(report).length, asked(site, '/totals').length]).toEqual([3, 1]);
});
