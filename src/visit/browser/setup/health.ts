import { messageOf } from '../../../errors.js';
import { findBrowser, installedBrowsers } from './find.js';

export type Health =
  | { state: 'missing' }
  | { state: 'broken'; isChosen: boolean; reason: string }
  | { state: 'working'; path: string; version: string; drawsText: boolean; sandbox: 'on' | 'root' | 'unavailable' };

export function isReady(health: Health): boolean {
  return health.state === 'working' && health.drawsText;
}

/** Starts the browser that a crawl would use, and has it draw. Throws if a browser was named and is not there. */
export async function checkBrowser(explicit?: string): Promise<Health> {
  const isChosen = Boolean(explicit || process.env.RENDERCRAWL_BROWSER);
  const [path] = isChosen ? [await findBrowser(explicit)] : installedBrowsers();
  if (!path) return { state: 'missing' };
  try {
    return await tryOut(path);
  } catch (error) {
    return { state: 'broken', isChosen, reason: messageOf(error).replace(/\n.*/s, '') };
  }
}

async function tryOut(path: string): Promise<Health> {
  const { launchBrowser } = await import('./launch.js');
  const { browser, sandboxed } = await launchBrowser(path);
  try {
    const page = await browser.newPage();
    await page.screenshot();
    const sandbox = sandboxed ? 'on' : process.getuid?.() === 0 ? 'root' : 'unavailable';
    return { state: 'working', path, version: browser.version(), drawsText: await page.evaluate(leavesInk), sandbox };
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
