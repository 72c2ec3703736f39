import { optionsFromSettings } from '../../src/options/cat-crawler.js';
import { configLayer, flagLayer } from '../../src/options/layers.js';
import { parseOptions } from '../../src/options/parse.js';
import { presetLayer } from '../../src/options/presets.js';
import { test as base, expect } from '../support/input.js';

const test = base.extend({
  chosen: ({ dir }, use) =>
    use(async (choice, flags = {}) => {
      const config = await configLayer(undefined, dir);
      return parseOptions(config, await presetLayer(choice, config.presets, dir), flagLayer(flags));
    }),
});

test("a config's preset lies between the config and the flags", async ({ file, chosen, dir }) => {
  const presets = { quick: { maxPages: 5, retries: 0, baseline: 'known.json' } };
  await file('rendercrawl.config.json', JSON.stringify({ maxPages: 9, timeout: 3, presets }));
  expect(await chosen('quick', { retries: '1' })).toMatchObject({
    maxPages: 5,
    timeout: 3,
    retries: 1,
    baseline: expect.stringContaining(dir),
  });
  await expect(chosen('quik')).rejects.toThrow('Did you mean "quick"?');
});

test('mistakes in a config are named, also in a preset that is not chosen', async ({ file, chosen }) => {
  for (const [config, message] of [
    [{ presets: { a: {}, b: { maxPage: 1 } } }, '"presets.b.maxPage" is not known. Did you mean "maxPages"?'],
    [{ presets: ['a'] }, '"presets" must hold a set of names'],
    [{ presets: { a: 3 } }, '"presets.a" must hold a set of options'],
    [{ presets: { a: {} }, preset: {} }, 'Did you mean "presets"?'],
  ]) {
    await file('rendercrawl.config.json', JSON.stringify(config));
    await expect(chosen('a')).rejects.toThrow(message);
  }
});

test("Cat Crawler's preset file becomes options", async ({ file, chosen }) => {
  const settings = {
    excludePaths: '/admin\r\n\n /tmp ',
    pathLimits: [
      { path: '/job', maxPages: '5' },
      { path: '', maxPages: 1 },
    ],
    maxPages: 300,
    timeoutMs: 2500,
    includeQuery: false,
    brokenLinkCheck: false,
    urlMatchPattern: '/blog',
  };
  await file('presets.json', JSON.stringify([{ name: 'Shop', settings }]));
  expect(await chosen('presets.json')).toMatchObject({
    exclude: ['/admin', '/tmp'],
    pathLimit: ['/job=5'],
    maxPages: 300,
    timeout: 2.5,
    query: false,
    external: 'skip',
    patternFilter: '/blog',
    ignoreJobPages: true,
  });
});

test('FILE#NAME chooses among several', async ({ file, chosen }) => {
  await file(
    'my#1.json',
    JSON.stringify(['Shop', 'Blog #2'].map((name, index) => ({ name, settings: { maxPages: index + 1 } }))),
  );
  expect((await chosen('my#1.json#Blog #2')).maxPages).toBe(2);
  await expect(chosen('my#1.json')).rejects.toThrow('holds "Shop", "Blog #2". Choose one');
  await expect(chosen('my#1.json#shop')).rejects.toThrow('Did you mean "Shop"?');
  await expect(chosen('other.json#Shop')).rejects.toThrow('there is no such file');
});

test('a preset file holds nothing but known settings', async ({ file, chosen }) => {
  for (const [content, message] of [
    [[], 'must hold a list'],
    [[{ name: 'A', settings: { maxPage: 1 } }], 'Did you mean "maxPages"?'],
    [[{ name: 'A', settings: { maxPages: 0 } }], '"maxPages" must be at least 1'],
    [[{ name: 'A', settings: { timeoutMs: 'N/A' } }], '"timeoutMs" must be a number, but is "N/A"'],
    [[{ name: 'A', settings: { startCommand: 'true' } }], '"startCommand" is not known'],
  ]) {
    await expect(chosen(await file('presets.json', JSON.stringify(content)))).rejects.toThrow(message);
  }
});

test('two switches make a scope', () => {
  const scopes = [{}, { scopeToStartPath: true }, { scopeToStartPath: false }, { sameHostOnly: false }];
  expect(scopes.map((settings) => optionsFromSettings(settings).scope)).toEqual([undefined, 'path', 'host', 'domain']);
});

test('both commands take --preset', async ({ serve, cli, file }) => {
  const site = await serve({ '/': '<title>Home</title><a href="/gone">Gone</a>' });
  await file('rendercrawl.config.yaml', 'presets:\n  quick: { render: false }\n  lax: { failOn: never }\n');
  const { code, stdout } = await cli(['crawl', site.origin, '--preset', 'quick', '--format', 'json']);
  expect([code, JSON.parse(stdout).summary.rendered]).toEqual([1, false]);
  expect((await cli(['report'], { env: { RENDERCRAWL_PRESET: 'lax' } })).code).toBe(0);
});
