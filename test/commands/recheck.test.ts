import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { article, PNG, page } from '../../fixtures/html.js';
import { filesIn } from '../support/process.js';
import { expect, test } from '../support/test.js';

const linking = (title, ...paths) => article(title, paths.map((path) => `<a href="${path}">${path}</a>`).join(' '));
const NO_BROWSER = ['--no-render', '--retries', '0'];
const pagesAsked = ({ requests }) =>
  [...new Set(requests.splice(0).map(({ path }) => path))].filter((path) => path !== '/robots.txt').sort();

test('a page and an image are loaded again in a browser, and the saved report stays', async ({
  serve,
  crawlCli,
  cli,
}) => {
  const crash = page('<script>null.draw()</script>');
  const logo = '<img src="/logo.png" alt="Logo">';
  const site = await serve({
    '/': linking('Home', '/a', '/b', '/one', '/two'),
    '/a': crash,
    '/b': crash,
    '/one': article('One', logo),
    '/two': article('Two', logo),
  });
  const { out } = await crawlCli(site.origin, '--timeout', '5', '--screenshots', 'none');
  const saved = filesIn(out);
  Object.assign(site.routes, { '/a': article('Mended'), '/logo.png': PNG });
  pagesAsked(site);
  const { code, stdout } = await cli(['recheck', out]);
  expect(stdout).toMatch(/^still failing .*\/b\)\n\n2 fixed, 1 still failing\n/m);
  expect(code).toBe(1);
  expect(pagesAsked(site).filter((path) => path !== '/favicon.ico')).toEqual(['/a', '/b', '/logo.png', '/one']);
  expect(filesIn(out)).toEqual(saved);
});

test('a dead link is fixed by its target, or once no page has it @slow', async ({ serve, crawlCli, cli }) => {
  const site = await serve({
    '/': linking('Home', '/a', '/b', '/c', '/later'),
    '/a': linking('A', '/tpyo'),
    '/b': linking('B', '/tpyo'),
    '/c': article('C'),
  });
  const { out } = await crawlCli(site.origin, ...NO_BROWSER);
  const recheck = async () => {
    pagesAsked(site);
    const { code, stdout } = await cli(['recheck', out]);
    return [code, stdout.match(/^\d+ fixed.*/m)[0], pagesAsked(site)];
  };
  expect(await recheck()).toEqual([1, '0 fixed, 2 still failing', ['/', '/a', '/later', '/tpyo']]);
  Object.assign(site.routes, { '/later': article('Later'), '/a': linking('A', '/new') });
  expect(await recheck()).toEqual([1, '1 fixed, 1 still failing', ['/a', '/b', '/later', '/tpyo']]);
  site.routes['/b'] = { status: 500 };
  expect((await recheck()).slice(0, 2)).toEqual([1, '1 fixed, 0 still failing, 1 not verified']);
  site.routes['/b'] = article('B');
  expect((await recheck()).slice(0, 2)).toEqual([0, '2 fixed, 0 still failing']);
  site.routes['/later'] = { status: 403 };
  expect((await recheck()).slice(0, 2)).toEqual([1, '1 fixed, 0 still failing, 1 not verified']);
});

test('a notice in place of the site mends nothing, whatever it says', async ({ serve, crawlCli, cli }) => {
  const open = { '/': linking('Home', '/kilns'), '/kilns': { status: 500 } };
  const site = await serve(open);
  const { out } = await crawlCli(site.origin, ...NO_BROWSER);
  site.routes = { '*': page('<h1>Heute geschlossen</h1><p>Wir öffnen bald wieder.</p>', { title: 'Pause' }) };
  const walled = await cli(['recheck', out]);
  expect([walled.code, walled.stdout]).toEqual([1, expect.stringMatching(/1 not verified\n.*\n$/)]);
  site.routes = { ...open, '/kilns': page('<h1>Kilns</h1><p>Ours is fired on Mondays.</p>', { title: 'Kilns' }) };
  expect((await cli(['recheck', out])).code).toBe(0);
});

test('no saved crawl, missing credentials and a server that is down are no verdict', async ({
  serve,
  crawlCli,
  cli,
}) => {
  expect(await cli(['recheck'])).toMatchObject({ code: 2, stderr: expect.stringContaining('no saved crawl') });
  const site = await serve({ '/': linking('Home', '/gone') });
  const header = ['-H', 'Authorization: Bearer abcdefgh1234'];
  const { out } = await crawlCli(site.origin, ...NO_BROWSER, '--ignore-robots', ...header);
  expect(await cli(['recheck', out])).toMatchObject({ code: 2, stderr: expect.stringContaining('was signed in') });
  await site.close();
  expect(await cli(['recheck', out, ...header])).toMatchObject({ code: 3, stdout: '' });
});

test('a build folder is served again', async ({ cli, dir }) => {
  await mkdir(join(dir, 'dist'));
  await writeFile(join(dir, 'dist/index.html'), linking('Home', '/later.html'));
  expect((await cli(['crawl', './dist', ...NO_BROWSER])).code).toBe(1);
  await writeFile(join(dir, 'dist/later.html'), article('Later'));
  expect(await cli(['recheck'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1 fixed, 0 still failing'),
  });
});
