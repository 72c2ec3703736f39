import { expect, test } from 'rendercrawl/test';

test.use({ launchOptions: { executablePath: process.env.RENDERCRAWL_BROWSER } });

test('tells a healthy page from one that throws', async ({ page }) => {
  await page.route('**/*.html', (route) => route.fulfill({ path: `site${new URL(route.request().url()).pathname}` }));
  await page.goto('http://127.0.0.1/index.html');
  await expect(page).toBeHealthy({ failOn: 'warning' });
  await page.goto('http://127.0.0.1/crash.html');
  await expect(page).not.toBeHealthy({ failOn: 'warning' });
});

// @ts-expect-error
export const misspelt = () => test.use({ rendercrawl: { failOn: 'sometimes' } });
