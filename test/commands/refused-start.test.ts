import { expect, test } from '../support/test.js';

for (const status of [401, 403]) {
  test(`a start URL that answers ${status} is no pass`, async ({ serve, crawlCli }) => {
    const site = await serve({ '/': { status } });
    const { code, stderr } = await crawlCli(site.url('/'), '--no-render');
    expect(stderr).toContain(`it answers ${status}. Sign in with`);
    expect(code).toBe(3);
  });
}
