import { stripVTControlCharacters } from 'node:util';
import { messageOf } from '../../errors.js';
import { findBrowser, installedBrowsers } from './find.js';

export type Health =
  | { state: 'missing' }
  | { state: 'broken'; path: string; isChosen: boolean; reason: string }
  | { state: 'working'; path: string; version: string; drawsText: boolean; sandbox: 'on' | 'root' | 'unavailable' };

export function isReady(health: Health): boolean {
  return health.state === 'working' && health.drawsText;
}

/** Starts the browser that a crawl would use, and has it draw. Throws if a browser was named and is not there. */
export async function checkBrowser(explicit?: string): Promise<Health> {
  const isChosen = Boolean(explicit || process.env.RENDERCRAWL_BROWSER);
  const [path] = isChosen ? [await findBrowser(explicit)] : installedBrowsers();
  if (!path) return { state: 'missing' };
  const isRoot = process.getuid?.() === 0;
  try {
    const sandboxed = isRoot ? undefined : await tryOut(path, true).catch(() => undefined);
    if (sandboxed) return { state: 'working', path, ...sandboxed, sandbox: 'on' };
    return { state: 'working', path, ...(await tryOut(path, false)), sandbox: isRoot ? 'root' : 'unavailable' };
  } catch (error) {
    return { state: 'broken', path, isChosen, reason: reasonOf(error) };
  }
}

async function tryOut(path: string, sandbox: boolean): Promise<{ version: string; drawsText: boolean }> {
  const { chromium } = await import('playwright');
  const browser = await chromium.launch({ executablePath: path, chromiumSandbox: sandbox, timeout: 30_000 });
  try {
    const page = await browser.newPage();
    await page.screenshot();
    return { version: browser.version(), drawsText: await page.evaluate(leavesInk) };
  } finally {
    await browser.close();
  }
}

/** Runs in the page. */
function leavesInk(): boolean {
  const canvas = document.createElement('canvas').getContext('2d');
  canvas?.fillText('Text', 0, 20);
  return canvas?.getImageData(0, 0, 40, 30).data.some(Boolean) ?? false;
}

/** Playwright's message is a long log. What the browser itself printed, such as a missing library, says most. */
function reasonOf(error: unknown): string {
  const log = stripVTControlCharacters(messageOf(error));
  return /\[err\] (.+)/.exec(log)?.[1] ?? log.replace(/^[\w.]+: /, '').replace(/\n.*/s, '');
}
