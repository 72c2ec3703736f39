import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { article } from '../../fixtures/html.js';
import * as limits from '../../src/model/limits.js';
import { linking } from '../crawl/support.js';
import { expect, readReport, test } from '../support/process.js';
import { endless, HOPS, MEMORY_CAP } from './oversized.js';

// test/slow/limits.slow.ts has the limits that take seconds to reach.

const TALL = `<div style="height: 50000px"></div><script>for (let n = 0; n <= ${limits.MAX_REQUESTS_PER_PAGE}; n++) fetch('/api')</script>`;

for (const mode of ['--no-render', '--render']) {
  test(`what outgrows a limit is cut or skipped, and reported, with ${mode} @slow`, async ({ serve, start, dir }) => {
    const tooLong = `/${'a'.repeat(limits.MAX_URL_LENGTH)}`;
    // Chromium gives up one hop earlier.
    const atLimit = `/hops/${limits.MAX_REDIRECTS - (mode === '--render' ? 1 : 0)}`;
    const pastLimit = `/hops/${limits.MAX_REDIRECTS + 1}`;
    const site = await serve({
      ...HOPS,
      '/': linking('Home', '/endless', '/tall', tooLong, atLimit, pastLimit),
      '/endless': endless(`${linking('Endless', '/early')}<!--`, 'filler '),
      '/early': article('Long title '.repeat(100)),
      '/tall': article('Tall', TALL),
      '/api': { headers: { 'cache-control': 'max-age=600' }, json: {} },
      '/robots.txt': endless('User-agent: *\nSitemap: /index/1\n', '# filler\n'),
      '/index/*': ({ url }) => `<sitemapindex><sitemap><loc>${url}1</loc></sitemap></sitemapindex>`,
    });
    const args = ['crawl', site.origin, mode, '--out', 'out', '--timeout', '90', '--screenshots', 'all'];
    const { code, stdout, stderr } = await start(args, { env: MEMORY_CAP }).ended;
    expect(code, stderr).toBe(1);

    const { pages, findings, skipped, notices } = readReport(join(dir, 'out'));
    const pageAt = (path: string) => pages.find(({ url }) => url === site.url(path));
    expect(skipped).toEqual([{ url: site.url(tooLong), reason: 'url-too-long' }]);
    expect(findings.filter(({ severity }) => severity === 'error')).toMatchObject([
      { rule: 'redirect-loop', url: site.url(pastLimit) },
    ]);
    expect(pageAt(atLimit).status).toBe(200);
    expect(pageAt('/early').title).toHaveLength(limits.MAX_TEXT_LENGTH);
    expect(notices.join('\n')).toMatch(/Only the start of the document .*\/endless/);
    expect(notices.join('\n')).toMatch(/robots\.txt .*1 MiB/);
    expect(notices.join('\n')).toMatch(/nested more than 5 deep/);
    expect(stdout).toContain('Only the start of the document');
    if (mode === '--no-render') return;

    expect(notices.join('\n')).toMatch(/Only some of the requests .*\/tall/);
    expect(notices.join('\n')).toMatch(/screenshot shows only the top .*\/tall/);
    const png = readFileSync(join(dir, 'out', pageAt('/tall').screenshot));
    expect(png.readUInt32BE(20)).toBe(limits.MAX_SCREENSHOT_HEIGHT_PX);
  });
}

test('an input file without end is refused', async ({ start }) => {
  const refusals = await Promise.all(
    ['--urls-from', '--config'].map((flag) => start(['crawl', flag, '/dev/zero'], { env: MEMORY_CAP }).ended),
  );
  expect(refusals).toMatchObject([
    { code: 2, stderr: expect.stringContaining('larger than 128 MiB') },
    { code: 2, stderr: expect.stringContaining('larger than 1 MiB') },
  ]);
});

test('docs/limits.md has every limit, with its value', () => {
  const rows = readFileSync(new URL('../../docs/limits.md', import.meta.url), 'utf8').split('\n');
  for (const [name, value] of Object.entries(limits)) {
    const size = value < 2 ** 20 ? `${value / 2 ** 10} KiB` : `${value / 2 ** 20} MiB`;
    const shown = name.endsWith('_BYTES') ? size : value.toLocaleString('en');
    expect(rows.find((row) => row.includes(`\`${name}\``)) ?? '', name).toContain(`| ${shown} `);
  }
});
