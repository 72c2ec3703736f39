import { existsSync } from 'node:fs';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { article } from '../../fixtures/html.js';
import type { Routes } from '../../fixtures/server.js';
import { type CrawlOptions, crawl, openCrawl, type Report } from '../../src/index.js';
import { flagLayer } from '../../src/options/layers.js';
import { parseOptions } from '../../src/options/parse.js';
import { optionsOf, projectsOf } from '../../src/options/projects.js';
import { asked, expect, linking, pathOf, test, withoutTimes } from '../crawl/support.js';

const SECRET = 'clerk-7f3a9c51e2d84b60';
const PROJECTS = [
  { name: 'guest' },
  { name: 'clerk', header: [`Authorization: Bearer ${SECRET}`] },
  { name: 'welsh', locale: 'cy' },
];
const range = (length: number) => Array.from({ length }, (_, n) => n);
const FAULT = { status: 500, body: 'No' };

/** `broken` holds a path and the visitor for whom it fails. */
function library(broken: Set<string>, external = ''): Routes {
  return {
    '/*': ({ url = '', headers }) => {
      const who = headers.authorization ? 'clerk' : headers['accept-language'] === 'cy' ? 'welsh' : 'guest';
      if (broken.has(`${url} ${who}`) || url === '/gone') return FAULT;
      if (url === '/desk') return linking('Desk', ...range(12).map((n) => `/loans/${n}`));
      if (url !== '/') return article(url);
      const links = ['/fees', '/gone', ...range(60).map((n) => `/books/${n}`), ...(who === 'clerk' ? ['/desk'] : [])];
      const headersOut = { 'set-cookie': `visitor=${who}` };
      return { body: linking('Home', ...links, ...(external ? [external] : [])), headers: headersOut };
    },
    '/robots.txt': { status: 404 },
  };
}

const OPTIONS: CrawlOptions = { projects: PROJECTS, sitemap: false, retries: 0 };
const errorsOf = ({ findings }: Report) =>
  findings.filter(({ severity }) => severity === 'error').map((one) => [pathOf(one.url), one.projects, one.baseline]);

test('one run covers every project, and says each finding once', async ({ serve, crawlHttp, out, cli }) => {
  const partner = await serve({ '/': article('Partner') }, { host: '127.0.0.2' });
  const site = await serve(library(new Set(['/fees welsh', '/loans/11 clerk']), partner.url('/')));
  const report = await crawlHttp(site.origin, OPTIONS);
  expect(errorsOf(report)).toEqual(
    expect.arrayContaining([
      ['/gone', ['guest', 'clerk', 'welsh'], undefined],
      ['/fees', ['welsh'], undefined],
      ['/loans/11', ['clerk'], undefined],
    ]),
  );
  expect(report).toMatchObject({ complete: true, summary: { errors: 3, pages: 63 + 13, skipped: 0 } });
  expect(report.summary.links).toBe(report.links.length);
  expect(report.projects?.map(({ summary, sampled }) => [summary?.pages, sampled])).toEqual([
    [63, undefined],
    [6 + 13, true],
    [6, true],
  ]);
  expect(asked(partner, '/')).toHaveLength(1);
  const mixed = site.requests.filter(({ headers }) => headers.cookie?.includes('clerk') && !headers.authorization);
  expect(mixed).toEqual([]);
  for (const name of await readdir(out)) expect(await readFile(join(out, name), 'latin1')).not.toContain(SECRET);
  expect(withoutTimes(await openCrawl(out))).toEqual(withoutTimes(report));

  const { code, stdout } = await cli(['report', out, '--format', 'terminal', '--format', 'junit', '--output', 'j.xml']);
  expect(code).toBe(1);
  expect(stdout).toMatch(/\/fees answers 500.*in welsh\)/);
  expect(stdout).toContain('Projects: guest (63 pages), clerk (a sample of 19 pages)');
  const junit = await readFile(join(out, '..', 'j.xml'), 'utf8');
  expect(junit).toMatch(/<testsuites [^>]*failures="3"/);
  expect(junit).toMatch(/<testsuite name="\[welsh\] pages" tests="5" failures="1"/);

  const print = async (format: string) => (await cli(['report', out, '--format', format])).stdout;
  const csv = await print('csv');
  expect(csv).toMatch(/^originalUrl,.*,apiFailures,projects\r$/m);
  expect(csv).toMatch(/^\S+\/fees,.*,broken,.*,welsh\r$/m);
  expect(csv, 'a link that only a later project has').toContain(`${site.url('/desk')},${site.url('/')},link`);
  expect(await print('txt')).toMatch(/\/loans\/11 \[500\] \| broken \| projects: clerk$/m);

  const offered = report.findings.find(({ url }) => url.endsWith('/fees'))?.ignore;
  expect(offered).toMatchObject({ project: ['welsh'] });
  const ignoring = await openCrawl(out, { ignore: [{ url: '/gone', project: 'clerk' }, { url: '/fees' }] });
  expect(errorsOf(ignoring)).toContainEqual(['/gone', ['guest', 'welsh'], undefined]);
  expect([ignoring.summary.errors, ignoring.notices.join().includes('matched nothing')]).toEqual([2, false]);

  await crawlHttp(site.origin, { maxPages: 1 });
  expect((await readdir(out)).sort()).toEqual(['crawl.db', 'index.html', 'report.json']);
});

test('a baseline and a recheck know the project', async ({ serve, crawlHttp, out, dir, cli }) => {
  const broken = new Set(['/fees welsh', '/loans/11 clerk']);
  const site = await serve(library(broken));
  await crawlHttp(site.origin, OPTIONS);
  broken.add('/fees guest').delete('/loans/11 clerk');
  const report = await crawlHttp(site.origin, { ...OPTIONS, baseline: join(out, 'report.json') });
  expect(errorsOf(report).sort()).toEqual([
    ['/fees', ['guest', 'welsh'], 'new'],
    ['/gone', ['guest', 'clerk', 'welsh'], 'known'],
  ]);
  expect(report.baseline).toMatchObject({ fixed: [{ projects: ['clerk'] }], notCompared: [] });

  expect((await cli(['report', out])).stdout, 'all have it').toMatch(/^known .*\/gone\)$/m);

  broken.delete('/fees guest');
  expect((await cli(['recheck', out])).stderr).toContain('[clerk]');
  await writeFile(join(dir, 'rendercrawl.config.json'), JSON.stringify({ projects: PROJECTS }));
  const { stdout } = await cli(['recheck', out]);
  expect(stdout).toMatch(/^fixed .*\/fees, in guest\)/m);
  expect(stdout).toMatch(/^still failing .*\/fees, in welsh\)/m);
});

test('a run with projects can be resumed, and cannot pass without one of them', async ({ serve, crawlHttp }) => {
  const broken = new Set<string>();
  const site = await serve(library(broken));
  const whole = await crawlHttp(site.origin, OPTIONS);
  const stop = new AbortController();
  const onProgress: CrawlOptions['onProgress'] = ({ latest }) => latest?.url.endsWith('/desk') && stop.abort();
  const cut = await crawlHttp(site.origin, { ...OPTIONS, signal: stop.signal, onProgress });
  expect([cut.stopReason, cut.summary.inconclusive]).toEqual(['interrupted', expect.stringContaining('[welsh]')]);
  await expect(crawlHttp(site.origin, { resume: true })).rejects.toThrow('The project clerk');
  expect(withoutTimes(await crawlHttp(site.origin, { ...OPTIONS, resume: true }))).toEqual(withoutTimes(whole));

  site.routes['/'] = ({ headers }) => (headers.authorization ? { status: 403 } : article('Home'));
  const { summary, projects } = await crawlHttp(site.origin, OPTIONS);
  expect(summary.inconclusive).toMatch(/^\[clerk\] Cannot crawl .* 403/);
  expect(projects?.map((project) => project.summary?.pages)).toEqual([1, undefined, 1]);
});

test('a page keeps its links though one project finds it dead, and idle settings get a notice', async ({
  serve,
  crawlHttp,
  out,
  cli,
}) => {
  const site = await serve({
    '/': linking('Home', '/fees'),
    '/fees': ({ headers }) => (headers['accept-language'] === 'cy' ? FAULT : linking('Fees', '/fines')),
  });
  const projects = [{ name: 'guest' }, { name: 'welsh', locale: 'cy', device: 'Pixel 7' }];
  const { notices } = await crawlHttp(site.origin, { ...OPTIONS, projects, ignore: [{ url: '/a', project: 'welch' }] });
  expect(notices).toContain('An ignore entry names the project "welch", which does not exist. Did you mean "welsh"?');
  expect(notices).toContain('[welsh] A device needs a browser, so it had no effect under --no-render.');
  expect((await cli(['report', out, '--format', 'txt'])).stdout).toMatch(
    /\/fines \[404\] \| broken \| projects: guest$/m,
  );
});

test('a browser has the device and the language of its project', async ({ serve, out }) => {
  const script = `<script>fetch('/seen?' + [navigator.language, innerWidth < 1000, (1.5).toLocaleString()])</script>`;
  const viewport = '<meta name="viewport" content="width=device-width">';
  const site = await serve({ '/': article('Home', viewport + script), '/seen': { status: 204 } });
  const projects = [{ name: 'desk' }, { name: 'phone', device: 'Pixel 7', locale: 'de-DE' }];
  const report = await crawl(site.origin, { out, projects, sitemap: false, screenshots: 'all' });
  const seen = site.requests.filter(({ path }) => path.startsWith('/seen')).at(-1);
  expect([seen?.path, seen?.headers['accept-language']]).toEqual([
    '/seen?de-DE,true,1,5',
    expect.stringMatching(/^de-DE/),
  ]);
  const shots = [...report.pages, ...(report.projectPages ?? [])].map(({ screenshot = '' }) => join(out, screenshot));
  expect([new Set(shots).size, shots.every(existsSync)]).toEqual([2, true]);
});

test('options: the short form, --project, and what a project inherits', () => {
  const namesOf = (flags: Record<string, unknown>) =>
    projectsOf(parseOptions(flagLayer(flags)))?.map(({ name }) => name);
  expect(namesOf({ device: ['Pixel 7'], locale: ['de'] })).toBeUndefined();
  expect(namesOf({ device: ['Pixel 7'], locale: ['de', 'fr'] })).toEqual(['de', 'fr']);
  expect(namesOf({ device: ['A', 'B'], locale: ['de', 'fr'], project: ['B de'] })).toEqual(['B de']);
  expect(() => namesOf({ locale: ['de', 'de_AT'] })).toThrow('--locale must be a language tag');
  expect(() => namesOf({ locale: ['de', 'fr'], project: ['it'] })).toThrow('--project must be one of de, fr');

  const parse = (values: Record<string, unknown>) => parseOptions({ values, spell: (path) => path });
  const options = parse({
    header: ['Cookie: a=1', 'X-Preview: 2'],
    storageState: 'user.json',
    projects: [{ name: 'user' }, { name: 'admin', login: 'admin.mjs' }, { name: 'guest', storageState: null }],
  });
  const access = projectsOf(options)?.map((project) => {
    const { header, storageState, login } = optionsOf(project, options);
    return [header.length, storageState, login];
  });
  expect(access).toEqual([
    [2, 'user.json', undefined],
    [1, undefined, 'admin.mjs'],
    [1, undefined, undefined],
  ]);
  expect(() => parse({ projects: [{ name: 'a', header: [SECRET] }] })).toThrow(
    /^projects\[0\]\.header\[0\] must .*ASCII\.$/,
  );
  expect(() => parse({ projects: [{ name: 'a' }, { name: 'a' }] })).toThrow('must not use a name twice');
  expect(() => parse({ projects: [{ name: 'a', maxPages: 3 }] })).toThrow("A project's keys are name, device");
});
