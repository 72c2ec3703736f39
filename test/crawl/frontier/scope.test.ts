import fc from 'fast-check';
import { Scope } from '../../../src/crawl/frontier/scope.js';
import { Origins } from '../../../src/model/url/origins.js';
import { optionsSchema } from '../../../src/options/schema.js';
import { expect, test } from '../../support/test.js';

const ORIGIN = 'https://example.test';

/** Gives the reason for what is done with a link, or else the action. */
function scopeAt(start: string, given = {}) {
  const options = optionsSchema.parse(given);
  const urls = [new URL(start, ORIGIN)];
  const scope = new Scope(new Origins(options.scope, urls), options, urls, () => undefined);
  return (href: string) => {
    const { reason, action } = scope.decide({ url: new URL(href, ORIGIN), via: 'link', depth: 1 });
    return reason ?? action;
  };
}

const CASES: [start: string, options: object, outcomes: Record<string, string>][] = [
  ['/blog', {}, { '/blog/a': 'crawl', '/blog2': 'out-of-scope', '/blog/a.pdf': 'check', '/blog/v1.2': 'crawl' }],
  ['/docs/index.html', {}, { '/docs/a.html': 'crawl', '/': 'out-of-scope' }],
  ['/blog', { scope: 'host' }, { '/a': 'crawl', '//example.test:8080/': 'check', '//a.example.test/': 'check' }],
  ['/', { scope: 'domain' }, { '//a.example.test/': 'crawl', '//example.test.other.test/': 'check' }],
  ['/', { include: ['/a'], exclude: ['/a/b'] }, { '/a/c': 'crawl', '/a/b/c.pdf': 'excluded', '/c': 'out-of-scope' }],
  ['/', {}, { '/jobs/': 'crawl', '/fr/careers/1': 'job-page', '/go/jobs/1': 'crawl', '/blog/job-tips': 'crawl' }],
  ['/', { pathLimit: ['/job=5'] }, { '/zh-Hans/job/1': 'crawl', '/careers/1': 'job-page' }],
  ['/', { ignoreJobPages: false }, { '/jobs/1': 'crawl' }],
  ['/jobs', {}, { '/jobs/1': 'crawl' }],
];

for (const [start, options, outcomes] of CASES) {
  test(`from ${start} with ${JSON.stringify(options)}`, () => {
    const decide = scopeAt(start, options);
    expect(Object.fromEntries(Object.keys(outcomes).map((href) => [href, decide(href)]))).toEqual(outcomes);
  });
}

test('secrets follow a move to https or www, and nothing else', () => {
  const origins = new Origins('path', [new URL('http://example.test/')]);
  const moves = ['https://www.example.test', 'https://login.example.test', 'http://example.test:8080'];
  for (const origin of moves) origins.addRoot(new URL(origin));
  expect(moves.map((origin) => origins.isTrusted(new URL(origin)))).toEqual([true, false, false]);
  expect(new Origins('domain', [new URL(ORIGIN)]).isTrusted(new URL('http://example.test'))).toBe(false);
});

const word = fc.stringMatching(/^[a-c0-2-]{1,4}$/);
const path = fc.array(word, { minLength: 1, maxLength: 3 }).map((words) => `/${words.join('/')}`);
const SEEDED = { seed: 1, numRuns: 150 };

test('a path is in scope exactly when the start path leads it, segment by segment', () => {
  const property = fc.property(path, path, word, (start, rest, suffix) => {
    const decide = scopeAt(start);
    expect([decide(start + rest), decide(start + suffix + rest)]).toEqual(['crawl', 'out-of-scope']);
  });
  fc.assert(property, SEEDED);
});

test('no scope reaches a host that merely contains the name, or another port', () => {
  const property = fc.property(fc.constantFrom('path', 'host', 'domain'), word, path, (scope, label, rest) => {
    const decide = scopeAt('/', { scope, external: 'skip' });
    const hosts = [
      `x${label}example.test`,
      `example.test.x${label}x.test`,
      'example.test@other.test',
      'example.test:81',
    ];
    expect(hosts.map((host) => decide(`//${host}${rest}`))).toEqual(Array(4).fill('external'));
  });
  fc.assert(property, SEEDED);
});

test('--exclude beats --include', () => {
  const property = fc.property(path, path, (prefix, rest) => {
    expect(scopeAt('/', { include: [prefix + rest], exclude: [prefix] })(prefix + rest)).toBe('excluded');
  });
  fc.assert(property, SEEDED);
});
