import { loadAccess } from '../../src/visit/access.js';
import { expect, test } from '../support/input.js';

const TRUST_ALL = { isTrusted: () => true, startUrls: [] };

test("a start URL's user info signs in to its own host only", async () => {
  const access = await loadAccess({ header: [] }, { ...TRUST_ALL, startUrls: [new URL('http://me:p%40ss@a.test/')] });
  expect(access.headersFor(new URL('https://a.test/x'))).toEqual({ authorization: `Basic ${btoa('me:p@ss')}` });
  expect(access.headersFor(new URL('https://b.test/x'))).toEqual({});
});

test('a header that is given twice keeps both values', async () => {
  const access = await loadAccess({ header: ['Cookie: a=1', 'cookie: b=2', 'X-Flag: a', 'X-Flag: b'] }, TRUST_ALL);
  expect(access.headersFor(new URL('https://a.test/'))).toEqual({ cookie: 'a=1; b=2', 'x-flag': 'a, b' });
});

test('a bad storage state is refused without being quoted', async ({ file }) => {
  const faults = [
    ['{"cookies": [{"name": "a", "value": "hunter2"}]}', /cookies\.0\.domain is missing or wrong/],
    ['["hunter2"]', /its top level/],
    ['session=hunter2', /not valid JSON at line 1/],
  ] as const;
  for (const [content, message] of faults) {
    const error = await loadAccess({ header: [], storageState: await file('state.json', content) }, TRUST_ALL).catch(
      (thrown) => thrown,
    );
    expect(error.message).toMatch(message);
    expect(error.message).not.toContain('hunter2');
  }
});
