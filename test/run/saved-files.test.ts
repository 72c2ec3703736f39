import iconv from 'iconv-lite';
import { article } from '../../fixtures/html.js';
import { withoutTimes } from '../crawl/support.js';
import { expect, test } from '../support/input.js';

// Each reader has its own tests for every form. This takes all of them through the CLI.

const onWindows = (text: string) => `\n${text}\n\n`.replaceAll('\n', '  \r\n');
const FORMS = {
  clean: (text: string) => Buffer.from(text),
  'UTF-16': (text: string) => iconv.encode(`\ufeff${onWindows(text)}`, 'utf-16le'),
  'a code page': (text: string) => iconv.encode(onWindows(text), 'windows-1252'),
};

test('files give the same crawl however they were saved', async ({ serve, crawlCli, file }) => {
  const site = await serve({ '/*': ({ url }) => article(url) });
  const listed = ['/crème', '/privé', '/brouillé', '/à-venir'].map((path) => `<url><loc>${site.url(path)}</loc></url>`);
  const reports = {};
  for (const [form, save] of Object.entries(FORMS)) {
    const table = `Pages à vérifier;\n\nTitre;URL\n"Café; thé";"${site.url('/café')}"`;
    const list = await file('urls.csv', save(form === 'clean' ? site.url('/café') : table));
    const config = await file('config.yaml', save('ignoreJobPages: false\npathLimit:\n  - /brouillé=0'));
    const preset = await file('preset.json', save('[{"name": "Été",\n"settings": {"excludePaths": "/à-venir"}}]'));
    site.routes['/robots.txt'] = { body: save('User-agent: *\nDisallow: /privé') };
    site.routes['/sitemap.xml'] = { body: save(`<urlset>\n${listed.join('\n')}\n</urlset>`) };
    const flags = ['--no-render', '--urls-from', list, '--config', config, '--preset', `${preset}#Été`];
    const { report, stderr } = await crawlCli(site.origin, ...flags);
    expect(report, stderr).toBeDefined();
    reports[form] = withoutTimes(report);
  }

  const pathOf = (url: string) => decodeURI(url.slice(site.origin.length));
  const { clean } = reports;
  expect(clean.pages.map(({ url }) => pathOf(url)).sort()).toEqual(['/', '/café', '/crème']);
  expect(Object.fromEntries(clean.skipped.map(({ url, reason }) => [pathOf(url), reason]))).toEqual({
    '/privé': 'robots',
    '/brouillé': 'path-limit',
    '/à-venir': 'excluded',
  });
  expect(reports).toEqual({ clean, 'UTF-16': clean, 'a code page': clean });
});

test('an ambiguous file exits with 2, and names the line and the cause', async ({ cli, file }) => {
  const list = await file('urls.txt', iconv.encode('http://127.0.0.1:1/\nhttp://127.0.0.1:1/новости', 'windows-1251'));
  const { code, stderr } = await cli(['crawl', '--urls-from', list]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/line 2: .*unknown code page.*UTF-8/)]);
});
