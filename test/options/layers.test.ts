import { join } from 'node:path';
import { configLayer, environmentLayer, flagLayer, programLayer } from '../../src/options/layers.js';
import { parseOptions } from '../../src/options/parse.js';
import { withoutSecrets } from '../../src/options/schema.js';
import { expect, test } from '../support/input.js';

test('later layers win, and defaults fill the rest', async ({ file, dir }) => {
  await file('rendercrawl.config.yaml', '$schema: x\nmaxPages: 1\nmaxDepth: 1\nretries: 1\nrender: false');
  const options = parseOptions(
    await configLayer(undefined, dir),
    environmentLayer({ RENDERCRAWL_MAX_PAGES: '2', RENDERCRAWL_MAX_DEPTH: '2', RENDERCRAWL_RETRIES: '' }),
    flagLayer({ 'max-pages': '3' }),
  );
  expect(options).toMatchObject({ maxPages: 3, maxDepth: 2, retries: 1, render: false, timeout: 15, scope: 'path' });
});

test('variables hold switches and lists', () => {
  const env = { RENDERCRAWL_RENDER: 'off', RENDERCRAWL_INSECURE: 'TRUE', RENDERCRAWL_EXCLUDE: '/a,b\r\n\r\n /c ' };
  expect(parseOptions(environmentLayer(env))).toMatchObject({ render: false, insecure: true, exclude: ['/a,b', '/c'] });
});

test("a config's paths start from its own folder", async ({ file, dir }) => {
  const options = parseOptions(await configLayer(await file('a.json', '{"urlsFrom": "urls.csv"}'), '/'));
  expect(options.urlsFrom).toBe(join(dir, 'urls.csv'));
});

test('a message spells the option as its source does', async ({ file, dir }) => {
  const config = async (text: string) => configLayer(await file('a.yaml', text), dir);
  const faults = [
    [flagLayer({ 'max-pages': 'ten' }), /^--max-pages must be .*number, but is "ten"/],
    [flagLayer({ 'max-pages': '0' }), /^--max-pages must be at least 1/],
    [flagLayer({ scope: 'hots' }), /one of path, host, domain.*Did you mean "host"/],
    [flagLayer({ 'path-limit': ['/job'] }), /^--path-limit must look like \/job=5/],
    [environmentLayer({ RENDERCRAWL_RENDER: 'maybe' }), /^RENDERCRAWL_RENDER must be true or false/],
    [programLayer({ timeout: -1 }), /^The option timeout must be above 0/],
    [await config('max-pages: 1'), /^In a\.yaml, "max-pages" is not known\. Did you mean "maxPages"/],
    [await config('rules: {blank-pages: warning}'), /Did you mean "blank-page"/],
    [await config('ignore: [{reason: old}]'), /"ignore\[0\]" needs at least one of/],
    [await config('exclude: /a'), /"exclude" must be a list/],
  ] as const;
  for (const [layer, message] of faults) expect.soft(() => parseOptions(layer)).toThrow(message);
  await expect(config('- a')).rejects.toThrow(/must hold a set of options/);
});

test('secrets are neither printed nor stored', () => {
  for (const values of [{ header: ['hunter2'] }, { basicAuth: 'hunter2' }, { proxy: 'hunter2' }]) {
    expect(() => parseOptions(programLayer(values))).toThrow(/^(?!.*hunter2).*must look like/);
  }
  const values = { header: ['X: hunter2'], basicAuth: 'a:hunter2', proxy: 'http://a:hunter2@127.0.0.1:1' };
  expect(JSON.stringify(withoutSecrets(parseOptions(programLayer(values))))).not.toContain('hunter2');
});

test('YAML may leave a reason or a list empty, but not a field that narrows an entry', async ({ file, dir }) => {
  const read = async (yaml) => parseOptions(await configLayer(await file('a.yaml', yaml), dir));
  const options = await read('exclude:\nrules:\nignore:\n  - url: /old\n    reason:\n    until: 2030-01-31\n');
  expect(options).toMatchObject({ exclude: [], rules: {}, ignore: [{ url: '/old', until: '2030-01-31' }] });
  await expect(read('ignore:\n  - rule: flaky\n    url:\n')).rejects.toThrow('"ignore[0].url" must be text');
  await expect(read('ignore:\n  - url: /a\n    until: 2030-02-31\n')).rejects.toThrow('must be a date such as');
});
