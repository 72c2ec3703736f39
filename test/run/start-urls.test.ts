import { mkdir } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { resolveStart, type StartUrls } from '../../src/run/start-urls.js';
import { expect, test } from '../support/input.js';

/** Each href, with a star where http may stand in for https. Nothing is requested. */
async function resolved(urls: string[], urlsFrom?: string) {
  const start = (await resolveStart({ urls, urlsFrom })) as StartUrls;
  return start.urls.map(({ href }) => href + (start.mayFallBackToHttp.has(href) ? '*' : ''));
}

test('completes what people type', async () => {
  const cases = {
    'example.com': 'https://example.com/*',
    'Example.COM/Docs?a=1#/b': 'https://example.com/Docs?a=1#/b*',
    'example.com/?next=https://example.org': 'https://example.com/?next=https://example.org*',
    '//example.com': 'https://example.com/*',
    'example.com:8080': 'https://example.com:8080/*',
    'example.com:80': 'http://example.com/',
    'example.com:443': 'https://example.com/',
    'HTTPS://example.com': 'https://example.com/',
    'bücher.example/né': 'https://xn--bcher-kva.example/n%C3%A9*',
    localhost: 'http://localhost/',
    'localhost:3000': 'http://localhost:3000/',
    'localhost:8443': 'https://localhost:8443/*',
    'app.localhost:3000': 'http://app.localhost:3000/',
    'me:pw@localhost:3000': 'http://me:pw@localhost:3000/',
    ':3000': 'http://localhost:3000/',
    'web:8080': 'http://web:8080/',
    '127.0.0.1:8080/a': 'http://127.0.0.1:8080/a',
    '[::1]:3000': 'http://[::1]:3000/',
    '::1': 'http://[::1]/',
  };
  for (const [typed, href] of Object.entries(cases)) expect.soft(await resolved([typed]), typed).toEqual([href]);
});

test('joins arguments and a list, each URL once', async ({ file }) => {
  const list = await file('urls.txt', '/a\nlocalhost:3000\nhttps://site.test/b');
  expect(await resolved(['localhost:3000'], list)).toEqual([
    'http://localhost:3000/',
    'http://localhost:3000/a',
    'https://site.test/b',
  ]);
  await expect(resolved([], list)).rejects.toThrow(/line 1: "\/a" is only a path/);
  await expect(resolved([], await file('typo.txt', 'htps://site.test\nhttps://site.test'))).rejects.toThrow(
    /line 1: .*must start with http/,
  );
});

test('takes one build folder', async ({ dir }) => {
  const directory = join(dir, 'dist');
  await mkdir(directory);
  for (const typed of [directory, relative('.', directory), pathToFileURL(directory).href]) {
    expect(await resolveStart({ urls: [typed] })).toEqual({ directory });
  }
  expect(await resolveStart({ urls: ['fixtures'] })).toEqual({ directory: join(process.cwd(), 'fixtures') });
  await expect(resolved([directory, 'example.com'])).rejects.toThrow(/crawled on its own/);
});

test('says what is wrong with anything else', async ({ file }) => {
  const faults: [string[], RegExp][] = [
    [[], /Give a URL/],
    [['no-such-build'], /neither a folder nor a URL/],
    [['./no-such-build'], /There is no folder/],
    [[await file('index.html', '')], /Give its folder/],
    [[await file('urls.txt', '')], /--urls-from/],
    [['ftp://site.test'], /must start with http/],
    [['https//site.test'], /must start with http/],
    [['http://'], /not a valid URL/],
    [['two words.test'], /not a valid URL/],
    [['http://me:hunter2@site.test:99999'], /^"http:\/\/site.test:99999" is not a valid URL/],
    [[`https://site.test/${'a'.repeat(9000)}`], /longer than 8192/],
  ];
  for (const [urls, message] of faults) await expect.soft(resolved(urls)).rejects.toThrow(message);
});
