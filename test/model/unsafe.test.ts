import { article, redirect } from '../../fixtures/html.js';
import { ActionLinks } from '../../src/model/unsafe/index.js';
import { expect, pathOf, test } from '../crawl/support.js';

const ORIGIN = 'https://example.test';
const [anonymous, signedIn] = [false, true].map((hasSession) => new ActionLinks([], () => hasSession));
const list = (text: string) => text.trim().split(/\s+/);
const acts = (actions: ActionLinks, href: string, text = '') =>
  (actions.inUrl(new URL(href, ORIGIN)) ?? actions.inLink({ kind: 'anchor', text, url: ORIGIN + href })) !== undefined;

const ALWAYS = list(`
  /logout /users/sign_out /Account/LogOff /wp-login.php?action=logout /#/logout /abmelden /?logout=1
  /posts/7/delete /remove.php?id=3 /?add-to-cart=5 /account/delete /delete-account /cart/clear /vote?id=3&how=up
  /comment.php?action=trashcomment&c=1 /comment.php?action=unapprovecomment&c=1 /x.php?c=1&_wpnonce=ab12
  /course/view.php?id=2&sesskey=Zq81 /index.php?0123456789abcdef0123456789abcdef=1 /x?csrfmiddlewaretoken=a
  /index.php?controller=Products&id_product=3&deleteproduct /deleteUser?id=3 /user_delete.php?id=3 /a?delete=4
  /index.php?r=post/delete&id=1 /#/items?action=remove&id=1 /orders/2024/cancel /beitrag/7/loeschen`);
const WITH_A_SESSION = list(`
  /posts/7/archive /posts/7/mark-as-read /orders/7/cancel_order /notifications/markAllRead /admin/clear-cache
  /users/ann/follow /users/ann/ban /jobs/retry/17 /index.php?mark=forums /index.php?task=articles.publish&cid=4
  /index.php?title=A&action=watch /index.php?title=A&action=markpatrolled /a.php?do=frobnicate&id=3 /a?star=12
  /flag/7/x?token=Zk3-9fQ2aB /forum.php?f=2&hash=9f2c11ab /tags/remove/urgent /users.php?action=resetpassword
  /menu.php?action=sortdesc /menu.php?do=recount /menu.php?op=orderup /menu.php?action=item_moveup&id=2
  /menu.php?action=editsave /tickets?columns=id,title`);
const NEVER = list(`
  /blog/how-to-log-out /docs/commands/delete /v/15/delete.html /search?q=logout /catalog-outlet /help/delete-account
  /blog/2024/05/remove-stains /articles/7/how-to-delete-a-comment /blog/archive/2020 /trash /trash?page=2 /archive
  /edit.php?post_status=trash&post_type=post /edit-comments.php?comment_status=spam /post.php?post=1&action=edit
  /comment.php?action=editcomment&c=1 /posts/7/edit /posts/new /orders?status=cancelled /orders/cancelled /marketing
  /list?pageToken=CiAKGjBp9 /list?next_token=Zk39fQ2aB /list?page=2&token=Zk39fQ2aB /list?start=20 /list?hideminor=1
  /index.php?action=orders /index.php?title=A&action=history /subscribers/7 /deliveries/7 /banners/3 /runs/12
  /authorize?client_id=app&nonce=n1 /plugin-install.php?tab=popular /cancellation-policy /wiki/Special:BlockList
  /markets/7 /settings/7 /deployments/7 /removed /blocks/3 /clearance /closets/4 /pause-for-thought /watchlist?id=3
  /tickets?sort=name /menu.php?action=item_edit&id=2 /menu.php?action=viewtopic /index.php?task=article.edit`);

test('knows an action by the structure of its URL', () => {
  expect(ALWAYS.filter((href) => !acts(anonymous, href) || !acts(signedIn, href))).toEqual([]);
  expect(WITH_A_SESSION.filter((href) => !acts(signedIn, href))).toEqual([]);
  expect(WITH_A_SESSION.filter((href) => acts(anonymous, href))).toEqual([]);
  expect(NEVER.filter((href) => acts(signedIn, href) || acts(anonymous, href))).toEqual([]);
});

test('knows an action by its label', () => {
  const always = ['Log out', '→ Sign Out', 'Logout (ann)', 'Déconnexion', 'Delete my account', 'Delete', 'Löschen'];
  const commands = ['Mark as read', 'Archive', 'Move to trash', 'Ban user', 'Unwatch', 'Reset password'];
  const titles = ['How to log out', 'logout()', 'Sign up', 'Trash (3)', 'Remove the old API', 'Clear filters', 'Edit'];
  expect(always.filter((text) => !acts(anonymous, '/x?id=1', text))).toEqual([]);
  expect(commands.filter((text) => !acts(signedIn, '/x?id=1', text) || acts(anonymous, '/x', text))).toEqual([]);
  expect(titles.filter((text) => acts(signedIn, '/x?id=1', text))).toEqual([]);
  const harmless = [
    ['/guide#log-out', 'Log out'],
    ['/posts/7', 'Cancel'],
    ['/mail?status=trash', 'Trash'],
    ['/docs/commands/rm', 'Delete'],
    ['/post.php?post=1&action=edit', 'Remove stains'],
    ['/list?token=Zk39fQ2aB', 'Next'],
  ];
  expect(harmless.filter(([href, text]) => acts(signedIn, href, text))).toEqual([]);
});

test('a signed-in --click loads a form for a new record only once', async ({ serve, crawlHttp }) => {
  const form = (name: string) =>
    article(name, `<button onclick="location.href = '/from-${name}'">${name} options</button>`);
  const site = await serve({
    '/': article('Home', '<a href="/post-new.php">A</a><a href="/news">B</a>'),
    '/post-new.php': form('draft'),
    '/news': form('news'),
    '/from-*': article('Found'),
  });
  await crawlHttp(site.url('/'), { render: true, click: true, header: ['Cookie: a=1'] });
  const paths = site.requests.map(({ path }) => path).filter((path) => /^\/(post-new|from-)/.test(path));
  expect(paths).toEqual(['/post-new.php', '/from-news']);
});

test('a signed-in page that saves a new record as it opens is stopped, unless allowed', async ({ serve, crawlCli }) => {
  const posting = (path, body) =>
    article(
      path,
      `<script>fetch('${path}', { method: 'POST', body: JSON.stringify(${JSON.stringify(body)}) })</script>`,
    );
  const pages = {
    '/orders/draft/create': posting('/graphql?draft', { query: 'mutation CreateDraft { createDraft { id } }' }),
    '/notes/new': posting('/api/notes', {}),
    '/items/new': posting('/graphql?options', { query: 'query AddOptions { options { id } }' }),
    '/lists/new': posting('/api/lists', {}),
  };
  const links = Object.keys(pages).map((path) => `<a href="${path}">Open</a>`);
  const site = await serve({
    '/': article('Home', links.join('')),
    ...pages,
    '/graphql': { json: {} },
    '/api/*': { json: {} },
  });
  const { report, code } = await crawlCli(site.url('/'), '-H', 'Cookie: a=1', '--allow', '/lists/');
  const posted = site.requests.filter(({ method }) => method === 'POST').map(({ path }) => path);
  expect(posted.sort()).toEqual(['/api/lists', '/graphql?options']);
  expect(report.skipped).toMatchObject([
    { url: site.url('/notes/new'), reason: 'unsafe', detail: expect.stringContaining('saves a new record') },
    { url: site.url('/orders/draft/create'), reason: 'unsafe' },
  ]);
  expect(code).toBe(0);
});

test('a signed-in --click saves no setting, and still loads what a control opens', async ({ serve, crawlHttp }) => {
  const control = (label: string, script: string) => `<button onclick="${script}">${label}</button>`;
  const controls = [
    control('Price', `fetch('/layout.php?columns=name')`),
    control('Weight', `fetch('/api/parts?size=20&c=1')`),
    control('Night', `new Image().src = '/prefs/look/night'`),
    control('Tiles', `location = '/?view=tiles'`),
    control('Older', `fetch('/api/parts?size=20&page=2').then(() => (location = '/older'))`),
  ];
  const site = await serve({
    '/': article('Parts', `${controls.join('')}<script>fetch('/api/parts?size=20')</script>`),
    '/older': article('Older'),
    '/api/parts': { json: [] },
  });
  await crawlHttp(site.url('/'), { render: true, click: true, header: ['Cookie: a=1'] });
  const paths = site.requests.map(({ path }) => path).filter((path) => /[?]|prefs|older/.test(path));
  expect([...new Set(paths)]).toEqual(['/api/parts?size=20', '/api/parts?size=20&page=2', '/older']);
});

for (const render of [true, false]) {
  test(`an address that creates a record is named, and the last of its kind, with render ${render}`, async ({
    serve,
    crawlHttp,
  }) => {
    const kinds = ['boards', 'cards', 'lists'];
    const links = [...kinds.map((kind) => `/${kind}/create`), '/members/new'];
    const site = await serve({
      '/': article('Home', links.map((path) => `<a href="${path}">Open</a>`).join('')),
      ...Object.fromEntries(kinds.map((kind) => [`/${kind}/create`, redirect(`/${kind}/41`)])),
      // A suspect is loaded again.
      ...Object.fromEntries(kinds.map((kind) => [`/${kind}/41`, { status: 500 }])),
      '/members/new': article('Invite'),
    });
    const report = await crawlHttp(site.url('/'), { render, header: ['Cookie: a=1'], concurrency: 4 });
    const [created, ...others] = site.requests.map(({ path }) => path).filter((path) => path.endsWith('/create'));
    expect(others).toEqual([]);
    expect(report.notices).toContainEqual(
      expect.stringContaining(`Opening ${site.url(created)} seems to have created`),
    );
    expect(report.skipped).toMatchObject(
      Array(2).fill({ reason: 'unsafe', detail: expect.stringContaining('its kind') }),
    );
    expect(report.findings.map(({ rule, url }) => `${rule} ${pathOf(url)}`)).toEqual([`broken-link ${created}`]);
    expect(report.pages.map(({ url }) => pathOf(url))).toContain('/members/new');
  });

  test(`action links are never requested, and say why, with render ${render}`, async ({ serve, crawlHttp }) => {
    const site = await serve({
      '/': article(
        'Comments',
        `<a href="/c.php?c=1&_wpnonce=ab12">Bin</a><a href="/x?id=1"></a><a href="/x?id=1">Mark as read</a>
        <a href="/y" onclick="return confirm('Sicher?')">Weg</a><a href="/z" hx-delete="/z">×</a>
        <form action="#/permissions" method="delete"></form><form action="/orders" method="post"></form>
        <a href="/export.csv?sesskey=q1">CSV</a><a href="/hop">On</a><a href="/hop2">On</a><a href="/runs/7/stop">Log</a>`,
      ),
      '/hop': redirect('/posts/7/archive'),
      '/hop2': redirect('/x?id=1'),
      '/runs/7/stop': article('The last stop'),
    });
    const report = await crawlHttp(site.url('/'), { render, header: ['Cookie: sid=1'], allow: ['/runs/*/stop'] });
    expect(Object.fromEntries(report.skipped.map(({ url, detail }) => [pathOf(url), detail]))).toEqual({
      '/#/permissions': 'a form that sends DELETE',
      '/c.php?c=1&_wpnonce=ab12': 'the anti-forgery token "_wpnonce"',
      '/export.csv?sesskey=q1': 'the anti-forgery token "sesskey"',
      '/orders': 'a form that sends POST',
      '/posts/7/archive': '"archive" in the path',
      '/x?id=1': 'the label "Mark as read"',
      '/y': 'a link that asks for confirmation',
      '/z': 'a link that sends DELETE',
    });
    const asked = site.requests.map(({ path }) => path);
    expect(report.skipped.filter(({ url }) => asked.includes(pathOf(url)))).toEqual([]);
    expect(asked).toContain('/runs/7/stop');
  });
}
