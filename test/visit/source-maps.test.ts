import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { redirect } from '../../fixtures/html.js';
import { framesOf, locate, stacksIn } from '../../src/model/faults/stack.js';
import { MAX_MAPPINGS_LENGTH, MAX_SOURCE_MAP_BYTES } from '../../src/model/limits.js';
import { ownFiles } from '../../src/visit/source-maps/download.js';
import { mapFrames } from '../../src/visit/source-maps/index.js';
import { LocalMaps } from '../../src/visit/source-maps/local-maps.js';
import { sourceName } from '../../src/visit/source-maps/source-name.js';
import { render } from '../support/facts.js';
import { ALLOW_ALL, test as base, expect } from '../support/input.js';

const SOURCE = 'const item: any = {};\n\nconsole.log(item.price.amount);\n';
const { code: CODE, map: MAP } = transformSync(SOURCE, {
  loader: 'ts',
  minify: true,
  sourcemap: true,
  sourcefile: '../../src/cart.ts',
});
const PLACE = { file: 'src/cart.ts', line: 3, column: 24, excerpt: { firstLine: 1, lines: SOURCE.split('\n') } };
const file = (body: string, headers = {}) => ({ body, headers: { 'content-type': 'text/plain', ...headers } });
const linkedTo = (url: string) => file(`${CODE}//# sourceMappingURL=${url}\n`);

const test = base.extend({
  /** Serves the routes, and maps the place in /js/app.js that throws. */
  mapped: ({ serve, client }, use) =>
    use(async (routes, local?: LocalMaps) => {
      const site = await serve(routes);
      const download = ownFiles(client, ALLOW_ALL, ({ origin }) => origin === site.origin);
      const frame = { file: site.url('/js/app.js'), line: 1, column: CODE.indexOf('amount') + 1 };
      const { mapped, notices } = await mapFrames([frame], { local, download, mask: (text) => text });
      return { place: Object.values(mapped)[0], notices };
    }),
});

test('a map is found by a comment, a header or inline, also in sections or without its sources', async ({ mapped }) => {
  const sections = [0, 2 ** 31].map((line) => ({ offset: { line, column: 0 }, map: JSON.parse(MAP) }));
  const bare = JSON.stringify({ ...JSON.parse(MAP), sourcesContent: undefined });
  for (const routes of [
    { '/js/app.js': linkedTo('maps/a.map'), '/js/maps/a.map': file(`)]}'\n${MAP}`) },
    { '/js/app.js': file(CODE, { sourcemap: '/a.map' }), '/a.map': file(MAP) },
    { '/js/app.js': linkedTo(`data:application/json;charset=utf-8;base64,${Buffer.from(MAP).toString('base64')}`) },
    { '/js/app.js': linkedTo('a.map'), '/js/a.map': file(JSON.stringify({ version: 3, sections })) },
    { '/js/app.js': linkedTo('a.map'), '/js/a.map': file(bare), '/src/cart.ts': file(SOURCE) },
  ]) {
    expect(await mapped(routes)).toEqual({ place: PLACE, notices: [] });
  }
});

test('a map on another host or on this disk is never requested', async ({ mapped, serve, file: write }) => {
  const other = await serve({ '/a.map': file(MAP) }, { host: '127.0.0.2' });
  for (const link of [other.url('/a.map'), '/moved', `file://${await write('a.map', MAP)}`]) {
    const routes = { '/js/app.js': linkedTo(link), '/moved': redirect(other.url('/a.map')) };
    expect(await mapped(routes)).toEqual({ place: undefined, notices: [] });
  }
  expect(other.requests).toEqual([]);
});

test('a map that is damaged or too large leaves a notice, and one that is not published leaves none', async ({
  mapped,
}) => {
  for (const [answer, notices] of [
    [file(MAP.slice(0, 40)), ['is not valid']],
    [file('null'), ['is not valid']],
    [file(MAP + ' '.repeat(MAX_SOURCE_MAP_BYTES)), ['is too large (the limit is 32 MiB)']],
    [file(JSON.stringify({ mappings: ';'.repeat(MAX_MAPPINGS_LENGTH + 1) })), ['is 12,000,000 characters']],
    ['<!doctype html><title>The app, for any path</title>', []],
  ]) {
    const result = await mapped({ '/js/app.js': linkedTo('a.map'), '/js/a.map': answer });
    expect(result).toEqual({ place: undefined, notices: notices.map((text) => expect.stringContaining(text)) });
  }
});

test('of local maps with one name, the one whose path fits is taken', async ({ mapped, dir }) => {
  for (const [folder, map] of Object.entries({ 'client/js': MAP, server: '{}' })) {
    await mkdir(join(dir, folder), { recursive: true });
    await writeFile(join(dir, folder, 'app.js.map'), map);
  }
  expect((await mapped({}, await LocalMaps.in(dir))).place).toEqual(PLACE);
});

test("a source is named from the project's root, whatever the bundler", () => {
  for (const source of [
    '../../src/a b.tsx',
    'src/a b.tsx',
    'a b.tsx',
    'webpack://shop/./src/a b.tsx?1f2e',
    'webpack://@acme/shop/./src/a b.tsx',
    'webpack:///./src/a b.tsx',
    'turbopack:///[project]/src/a b.tsx',
    'file:///work/shop/src/a%20b.tsx',
    '..\\src\\a b.tsx',
  ]) {
    expect(sourceName(source, 'http://localhost/src/app.js?t=1', '/work/shop'), source).toBe('src/a b.tsx');
  }
});

test("a sibling package's source is named by its path in the repository", async ({ dir }) => {
  const [web, ui] = [join(dir, 'packages/web'), join(dir, 'packages/ui')];
  await mkdir(join(dir, '.git'));
  for (const folder of [web, ui]) {
    await mkdir(join(folder, 'src'), { recursive: true });
    await writeFile(join(folder, 'src/main.ts'), '');
  }
  const named = (source: string, cwd: string, maps?: string) => sourceName(source, 'http://localhost/a.js', cwd, maps);
  for (const source of ['../../../ui/src/main.ts', 'webpack://web/../ui/src/main.ts', `/@fs${ui}/src/main.ts`]) {
    expect(named(source, web), source).toBe('packages/ui/src/main.ts');
  }
  expect(named('../../src/main.ts', web)).toBe('src/main.ts');
  expect(named('../../../ui/src/main.ts', dir, 'packages/web/dist')).toBe('packages/ui/src/main.ts');
});

test("the place of a stack is its first frame in the site's own code", () => {
  const [vendor, app] = ['https://site.test/vendor.js', 'https://site.test/(shop)/app.js'];
  const stack = `    at JSON.parse (<anonymous>)\n    at v (${vendor}:1:5)\n    at ${app}:1:10\n    at async a.b (${app}:1:20)`;
  expect(framesOf(stack).map(({ file }) => file)).toEqual([vendor, app, app]);
  const mapped = {
    [`${app}:1:10`]: { file: 'node_modules/react/index.js', line: 1, column: 1, library: true },
    [`${app}:1:20`]: PLACE,
  };
  expect(locate(stack, mapped, () => true).source).toEqual(PLACE);
  expect(locate(stack, {}, (url) => url === app).source).toEqual({ file: app, line: 1, column: 10 });
});

test('the stack of a logged Error is among those to be mapped', () => {
  const stack = '    at https://site.test/app.js:1:10';
  expect(stacksIn(render({ loggedErrors: [{ message: 'TypeError: no price', stack }] }))).toEqual([stack]);
});
