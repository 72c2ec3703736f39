import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { article, page, redirect } from '../../fixtures/html.js';
import { FORMAT_NAMES } from '../../src/report/index.js';
import { tokensInAnswer } from '../../src/visit/secret-tokens.js';
import { secretValues } from '../../src/visit/secret-values.js';
import { Secrets } from '../../src/visit/secrets.js';
import { asked, linking, pathOf } from '../crawl/support.js';
import { expect, test } from '../support/test.js';

const base64 = (text: string) => Buffer.from(text).toString('base64');

test('takes credentials for secrets, and not settings or plain words', () => {
  const stored = {
    theme: 'solarized dark',
    route: '/orders/2024-05',
    user: JSON.stringify({ name: 'Ann Walker', session: JSON.stringify({ accessToken: 'nested-1' }) }),
  };
  const values = secretValues({
    headers: { authorization: 'Bearer token-1', cookie: 'lang=en; id=cookie%2F1', 'accept-language': 'de-CH,de' },
    logins: ['ann:password', 'user-token-1:'],
    storageState: {
      cookies: [],
      origins: [{ origin: '', localStorage: Object.entries(stored).map(([name, value]) => ({ name, value })) }],
    },
  });
  expect(values).toEqual(expect.arrayContaining(['token-1', 'cookie/1', 'ann:password', 'user-token-1', 'nested-1']));
  expect(values.filter((value) => /^(password|en|de-CH.*|Ann Walker|solarized.*|\/orders.*)$/.test(value))).toEqual([]);
});

test('masks a secret in any spelling, and what is left of one in a text that was cut', () => {
  const secret = 'p@ss w/örd+(1)"long';
  const secrets = new Secrets([secret, 'staging-2'], [new URL('http://127.0.0.1/staging-2/')]);
  const spellings = [
    secret,
    encodeURIComponent(secret),
    encodeURIComponent(encodeURIComponent(secret)),
    new URLSearchParams({ '': secret }).toString().slice(1),
    JSON.stringify(secret).slice(1, -1),
    base64(secret),
    `${secret.slice(0, 12)}…`,
  ];
  expect(new Set(spellings.map((text) => secrets.mask(`staging-2 got ${text}`)))).toEqual(
    new Set(['staging-2 got [secret]']),
  );
});

test('masks a secret inside base64 at any offset', () => {
  const secret = 'k3y?>>~of-the-shop';
  const secrets = new Secrets([secret], []);
  for (const encoding of ['base64', 'base64url'] as const) {
    const masked = ['', 'x', 'xy'].map((lead) => secrets.mask(Buffer.from(`${lead}${secret}!`).toString(encoding)));
    for (const text of masked) expect(text).toMatch(/^.{0,3}\[secret].{0,4}$/);
  }
});

test('takes the tokens of an answer for secrets, and not its cursors, ids or words', () => {
  const answer = {
    data: {
      session: { accessToken: 'first-0123456789', token_type: 'Bearer' },
      ticket: { value: 'second-0123456789' },
    },
    nextPageToken: 'cursor-0123456789',
    author_id: 'person-0123456789',
    orders: [{ token: 'order-0123456789' }, { token: 'order-9876543210' }],
  };
  const tokensOf = (path: string, body: string) => tokensInAnswer(new URL(path, 'http://127.0.0.1'), body);
  expect(tokensOf('/me', JSON.stringify(answer))).toEqual(['first-0123456789', 'second-0123456789']);
  expect(['/token', '/version'].map((path) => tokensOf(path, 'third-0123456789\n'))).toEqual([
    ['third-0123456789'],
    [],
  ]);
});

test('tokens that a page keeps only in memory are masked', async ({ serve, crawlCli }) => {
  const script = `const { accessToken } = await (await fetch('/session')).json();
    const embedded = 'hush2-0123456789';
    await fetch('/api', { headers: { authorization: 'Bearer ' + embedded } });
    document.title = [accessToken, embedded, 'eyJhbGciOiJub25lIn0.e30.hush3-0123456789'].join(' ');`;
  const site = await serve({
    '/': article('Home', `<script type="module">${script}</script>`),
    '/session': { json: { accessToken: 'hush1-0123456789' } },
    '/api': { json: {} },
  });
  const { report, out } = await crawlCli(site.url('/'), '-H', 'Cookie: a=1');
  expect(report.pages[0].title).toBe('[secret] [secret] [secret]');
  expect(await readFile(join(out, 'crawl.db'), 'latin1')).not.toContain('hush');
});

for (const mode of ['--render', '--no-render']) {
  test(`secrets that a site repeats are in nothing that is written with ${mode}`, async ({ serve, cli, dir }) => {
    // Every secret starts with "hush" and a digit.
    const [token, cookie, local, password] = ['hush1-header/+', 'hush2-cookie', 'hush3-local', 'hush4-password'];
    const encoded = [base64(`ann:${password}`), base64(token)];
    const all = [token, cookie, local, password, ...encoded].join(' ');
    const query = `?key=${encodeURIComponent(token)}`;
    const other = await serve({ '*': article('Elsewhere') }, { host: '127.0.0.2' });
    const site = await serve({});
    const withLogin = (login: string, path: string) => site.url(path).replace('//', `//${login}@`);
    site.routes = {
      '/robots.txt': `Sitemap: ${withLogin('bo:hush5-robots', '/map.txt')}\nSitemap: ${site.url(`/gone.xml${query}`)}`,
      '/map.txt': {
        headers: { 'content-type': 'text/plain' },
        body: `${withLogin('bo:hush6-sitemap', '/listed')}\n${site.url(`/mapped${query}`)}`,
      },
      '/': linking(
        'Home',
        '/echo',
        '/moved',
        '/away',
        `/own${query}`,
        other.url(`/${query}`),
        withLogin('bo:hush7-link', '/listed'),
      ),
      '/echo': page(
        `<h1 id="${cookie}">Something went wrong: ${all}</h1><img src="/${cookie}.png" alt="${all}">
        <script>console.error('${all}'); fetch('/api/${local}'); throw new Error('${'x'.repeat(284)}${password}')</script>`,
        { title: all },
      ),
      '/moved': redirect(`/missing${query}`),
      '/away': redirect(other.url(`/${query}`)),
      '/listed': article('Listed'),
      [`/own${query}`]: article('Own'),
      [`/mapped${query}`]: article('Mapped'),
    };
    const state = {
      cookies: [{ name: 'session', value: cookie, domain: '127.0.0.1' }],
      origins: [{ origin: site.origin, localStorage: [{ name: 'token', value: local }] }],
    };
    await writeFile(join(dir, 'state.json'), JSON.stringify(state));
    await writeFile(join(dir, 'urls.txt'), withLogin(`ann:${password}`, '/'));
    const flags = ['--urls-from', 'urls.txt', '--storage-state', 'state.json', '-H', `X-Key: ${token}`, '--out', 'out'];
    const formats = FORMAT_NAMES.flatMap((name) => ['--format', name, '--output', `out/as-${name}`]);
    const { code, stdout, stderr } = await cli(['crawl', mode, ...flags, ...formats]);
    expect(code, stderr).toBe(1);

    const entries = await readdir(join(dir, 'out'), { recursive: true, withFileTypes: true });
    const written: Record<string, string> = { stdout, stderr, names: entries.map(({ name }) => name).join() };
    for (const entry of entries.filter((each) => each.isFile())) {
      written[entry.name] = await readFile(join(entry.parentPath, entry.name), 'latin1');
    }
    const leaks = (text: string) => /hush\d-/.test(text) || encoded.some((form) => text.includes(form.slice(0, 12)));
    const quoted = (name: string) => `${name}: ${/.{0,60}hush\d-.{0,20}/.exec(written[name])}`;
    expect(
      Object.keys(written)
        .filter((name) => leaks(written[name]))
        .map(quoted),
    ).toEqual([]);
    expect(other.requests).toEqual([]);
    expect(asked(site, `/own${query}`)).toHaveLength(1);
    const { pages } = JSON.parse(written['report.json']) as { pages: { url: string; classification: string }[] };
    expect(Object.fromEntries(pages.map(({ url, classification }) => [pathOf(url), classification]))).toMatchObject({
      '/own?key=[secret]': 'valid',
      '/mapped?key=[secret]': 'valid',
      '/?key=[secret]': 'unverified',
      '/moved': 'broken',
    });
  });
}

test("a proxy's credentials are not stored, and --resume asks for the proxy again", async ({ serve, crawlCli }) => {
  const site = await serve({});
  const proxy = await serve({
    [site.url('/')]: ({ headers }) => linking(`${headers['proxy-authorization']} hush8-proxy`, '/more'),
  });
  const flags = ['--no-render', '--out', 'out'];
  const address = proxy.origin.replace('//', '//ann:hush8-proxy@');
  const { report, out } = await crawlCli(site.url('/'), ...flags, '--proxy', address, '--max-pages', '1');
  expect(report.pages[0].title).toBe('Basic [secret] [secret]');
  expect(await readFile(join(out, 'crawl.db'), 'latin1')).not.toContain('hush8-');
  const resumed = await crawlCli(site.url('/'), ...flags, '--resume');
  expect([resumed.code, resumed.stderr, site.requests]).toEqual([2, expect.stringContaining('--proxy'), []]);
});
