import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright';
import { findBrowser } from '../../../src/visit/browser/setup/find.js';
import { ORIGIN } from './app.js';

/** Long enough for a slow page, and short enough for a toast. */
const WAIT_MS = 5000;

/** One sheet of plain screenshots to label pages by. It prints what each page asked for, and none of it is rendercrawl's doing. */
export async function takePictures(pages: string[], headers: Record<string, string>, folder: string): Promise<void> {
  // A browser drops a Cookie header as soon as the site has set a cookie of its own.
  const { cookie, ...extraHTTPHeaders } = headers;
  const cookies = (cookie?.split('; ') ?? []).map((pair) => {
    const [name = '', ...value] = pair.split('=');
    return { name, value: value.join('='), url: ORIGIN };
  });
  const browser = await chromium.launch({ executablePath: await findBrowser() });
  const sheet = await browser.newPage({ viewport: { width: 1800, height: 400 } });
  await sheet.setContent('<body style="margin: 0; display: grid; grid-template-columns: repeat(3, 1fr); gap: 6px">');
  for (const path of pages) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, extraHTTPHeaders });
    await page.context().addCookies(cookies);
    // With loopback alone the browser calls itself offline, and some applications then ask for nothing.
    await page.addInitScript("Object.defineProperty(Navigator.prototype, 'onLine', { get: () => true })");
    const asked = new Set<string>();
    page.on('response', (response) => {
      const isData = /fetch|xhr/.test(response.request().resourceType());
      if (isData) asked.add(`  ${response.status()} ${response.url().replace(ORIGIN, '').slice(0, 100)}`);
    });
    await page.goto(ORIGIN + path).catch(() => {});
    await page.waitForLoadState('networkidle', { timeout: WAIT_MS }).catch(() => {});
    await sleep(WAIT_MS);
    const source = `data:image/png;base64,${(await page.screenshot()).toString('base64')}`;
    await page.close();
    console.log([path, ...asked].join('\n'));
    await sheet.evaluate(
      ([caption, src]) => {
        const picture = Object.assign(new Image(590), { src, style: 'border: 1px solid' });
        document.body.appendChild(document.createElement('div')).append(caption as string, picture);
      },
      [path, source],
    );
  }
  await sheet.screenshot({ path: join(folder, 'pages.png'), fullPage: true });
  await browser.close();
}
