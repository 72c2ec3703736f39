import { expect, test } from '../support/test.js';

for (const status of [401, 403]) {
  test(`a start URL that answers ${status} is no pass`, async ({ serve, crawlCli }) => {
    const site = await serve({ '/': { status } });
    const { code, stderr } = await crawlCli(site.url('/'), '--no-render');
    expect(stderr).toContain(`it answers ${status}. Sign in with`);
    expect(code).toBe(3);
  });
}

test('https for a port that speaks http suggests http', async ({ serve, crawlCli }) => {
  const { origin } = await serve({});
  expect((await crawlCli(origin.replace('http', 'https'), '--no-render')).stderr).toContain(`Try ${origin}.`);
});
