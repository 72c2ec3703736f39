import { expect, test } from '@playwright/test';
import { GONE, reportOn, verdictOn } from '../../../support/audit.js';
import { at, render } from '../../../support/facts.js';

const image = (url, loaded?) => ({ url, kind: 'image' as const, loaded });

test("the site's own missing image is an error, and a third party's a warning", () => {
  const urls = ['/a.png', 'https://cdn.site.test/b.png', 'https://other.test/c.png'];
  const pages = { '/': { links: urls.map((url) => image(url)) }, ...Object.fromEntries(urls.map((u) => [u, GONE])) };
  expect(verdictOn(pages)).toEqual([
    'error broken-resource /a.png',
    'error broken-resource https://cdn.site.test/b.png',
    'warning broken-resource https://other.test/c.png',
  ]);
});

test('the browser and the status check are two sightings', () => {
  const pages = { '/': { links: [image('/a.png', 404)] }, '/a.png': { status: 404 } };
  expect(verdictOn(pages)).toEqual(['error broken-resource /a.png']);
});

test('what only the browser can see is an error once it has been seen again', () => {
  const pages = { '/': { links: [image('/a.png', 'not a valid image')] }, '/a.png': { contentType: 'image/png' } };
  const shot = { target: '/a.png', referrer: '/', screenshot: 'screenshots/a.png' };
  expect(verdictOn(pages, { shots: [shot] })).toEqual(['warning broken-resource /a.png']);

  const report = reportOn(pages, { shots: [{ ...shot, failure: 'not a valid image' }] });
  expect(report.findings).toMatchObject([{ severity: 'error', screenshot: 'screenshots/a.png', referrers: [at('/')] }]);
  expect(report.pages[1].classification).toBe('broken');
});

test('an image that visitors are refused is broken, not unverified', () => {
  const links = [image('/a.png', 403)];
  const pages = { '/': { links: [...links, '/b'] }, '/b': { links }, '/a.png': { status: 403 } };
  expect(verdictOn(pages)).toEqual(['error broken-resource /a.png']);
});

test('without a browser, a page in place of a script is still found', () => {
  const pages = {
    '/': { links: ['/app.js', '/legacy.php'].map((url) => ({ url, kind: 'script' as const })) },
    '/app.js': { contentType: 'text/html', second: true as const },
    '/legacy.php': { contentType: 'text/html' },
  };
  expect(verdictOn(pages, { options: { render: false } })).toEqual(['error broken-resource /app.js']);
});

test('what the browser loaded is fine, whatever the status check says', () => {
  const url = 'https://other.test/a.png';
  expect(verdictOn({ '/': { links: [image(url, 200)] }, [url]: GONE })).toEqual([]);
});

test('a favicon that no page asks for is nothing', () => {
  const failedAssets = [{ url: at('/favicon.ico'), kind: 'icon' as const, reason: 'HTTP 404' }];
  expect(verdictOn({ '/': { render: render({ failedAssets }), second: true } })).toEqual([]);
});

const SCRIPTS = [
  ['warning', '/_edge/hello.js', 'async'],
  ['warning', '/.host/hello.js', 'defer'],
  ['warning', '/js/analytics.js', undefined],
  ['error', '/js/cart.js', 'async'],
  ['error', '/cart.js', 'defer'],
  ['error', '/cart.js', undefined],
  ['error', '/parts/cart.4f9a01bc.js', 'async'],
  ['error', '/pages/analytics.js', 'module'],
  ['error', '/maps/load.js', 'async', 'ReferenceError: Atlas is not defined'],
] as const;

for (const [severity, path, loading, thrown] of SCRIPTS) {
  test(`the missing ${loading ?? 'blocking'} script ${path} of a page that looks whole: ${severity}`, () => {
    const failedAssets = [{ url: at(path), kind: 'script' as const, reason: 'HTTP 404', loading }];
    const links = [path, '/js/site.js'].map((url) => ({
      url,
      kind: 'script' as const,
      loaded: url === path ? 404 : 200,
    }));
    const facts = render({ failedAssets, exceptions: thrown ? [{ message: thrown }] : [] });
    const verdict = verdictOn({ '/': { links, render: facts }, [path]: GONE });
    expect(verdict).toContain(`${severity} broken-resource ${path}`);
  });
}
