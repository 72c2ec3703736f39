import { API_OPTIONS } from '../../src/server/api.js';
import { readOrder } from '../../src/server/request.js';
import { readStorageState } from '../../src/visit/storage-state.js';
import { expect, test } from '../support/test.js';

const url = 'http://127.0.0.1:3000/';

function refusalOf(body) {
  try {
    return readOrder(body);
  } catch (error) {
    return { status: error.status, ...error.body };
  }
}

test("Cat Crawler's options and ours combine", () => {
  const given = { excludePaths: '/a\n/b', exclude: ['/c'], timeoutMs: 500, concurrency: null, maxDepth: 2 };
  expect(readOrder({ url: 'localhost:3000', options: given }).options).toMatchObject({
    urls: ['http://localhost:3000/'],
    exclude: ['/a', '/b', '/c'],
    timeout: 0.5,
    maxDepth: 2,
    maxPages: 300,
  });
  expect(readOrder({ url, options: { brokenLinkCheck: false } }).options.external).toBe('skip');
  expect(readOrder({ url, options: { brokenLinkCheck: false, external: 'block' } }).options.external).toBe('block');
});

test('a mistake names its field', () => {
  const mistakes = [
    [undefined, 'url'],
    [[], 'url'],
    [{}, 'url'],
    [{ url: 5 }, 'url'],
    [{ url, option: {} }, 'option'],
    [{ url, options: [] }, 'options'],
    [{ url, options: { maxPages: 0 } }, 'options.maxPages'],
    [{ url, options: { maxPage: 5 } }, 'options.maxPage'],
    [{ url, options: { concurrency: 65 } }, 'options.concurrency'],
    [{ url, options: { scope: 'site' } }, 'options.scope'],
    [{ url, options: { pathLimits: [{ path: '/a', maxPages: 'many' }] } }, 'options.pathLimits[0].maxPages'],
  ];
  for (const [body, field] of mistakes) {
    const error = expect.stringContaining(field);
    expect(refusalOf(body)).toEqual({ status: 400, code: 'INVALID_REQUEST', field, error });
  }
});

test('no URL names a file or a folder', ({ dir }) => {
  for (const path of [dir, `file://${dir}`, '.', './src', 'src', '../', '~', 'C:\\site', 'data:text/html,a']) {
    expect(refusalOf({ url: path }), path).toMatchObject({ status: 400, field: 'url' });
  }
  expect(readOrder({ url: 'package.json' }).options.urls).toEqual(['https://package.json/']);
});

test('no option names a file, a folder, a browser, a command or a service', () => {
  const local = 'urls urlsFrom startCommand browser storageState login caCert baseline out resume proxy redis'.split(
    ' ',
  );
  for (const name of local) {
    expect(API_OPTIONS).not.toContain(name);
    expect(refusalOf({ url, options: { [name]: 'x' } })).toMatchObject({ status: 400, field: `options.${name}` });
  }
});

test('a session signs in without a file, and stays out of the history', async () => {
  const { options, requested } = readOrder({
    url,
    options: { session: { cookies: [{ name: 'a', value: 'hush', domain: 'b' }] } },
  });
  expect(await readStorageState(options.storageState)).toMatchObject({ cookies: [{ value: 'hush', path: '/' }] });
  expect(requested).toEqual({});
  for (const session of ['state.json', { cookies: 'hush' }]) {
    expect(refusalOf({ url, options: { session } })).toMatchObject({ status: 400, field: 'options.session' });
  }
});

test('secrets reach the crawl, and neither the history nor a message', () => {
  const options = { header: ['X-Key: hunter2'], basicAuth: 'ann:hunter2', maxPages: 5 };
  const { options: crawl, ...kept } = readOrder({ url: 'http://ann:hunter2@localhost/a?b', options });
  expect(kept).toEqual({ url: 'http://localhost/a?b', requested: { maxPages: 5 } });
  expect(crawl).toMatchObject({ ...options, urls: ['http://ann:hunter2@localhost/a?b'] });
  expect(refusalOf({ url, options: { basicAuth: 'hunter2' } })).toMatchObject({
    field: 'options.basicAuth',
    error: expect.not.stringContaining('hunter2'),
  });
});
