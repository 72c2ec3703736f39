import { MAX_SCREENSHOT_HEIGHT_PX } from '../../../model/limits.js';
import type { Pointer } from '../../../model/view.js';
import { TIMED_OUT, within } from '../../deadline.js';
import type { Tab } from '../tabs/tab.js';

const SCREENSHOT_TIMEOUT_MS = 10_000;

interface Screenshot {
  /** In base64. */
  png: string;
  /** It was meant to show the whole page, which is too tall. */
  isCut: boolean;
}

/** Of the screenful around the outlined symptom, or else of the page from its top. */
export async function takeScreenshot(tab: Tab, pointer: Pointer | undefined): Promise<Screenshot | undefined> {
  const shot = await within(SCREENSHOT_TIMEOUT_MS, capture(tab, pointer)).catch(() => undefined);
  return shot === TIMED_OUT ? undefined : shot;
}

async function capture(tab: Tab, pointer: Pointer | undefined): Promise<Screenshot> {
  const pointed = pointer && (await tab.call('point', pointer).catch(() => undefined));
  const { cssContentSize, cssLayoutViewport } = await tab.cdp.send('Page.getLayoutMetrics');
  const height = Math.min(cssContentSize.height, MAX_SCREENSHOT_HEIGHT_PX);
  const clip = { x: 0, y: 0, width: cssLayoutViewport.clientWidth, height, scale: 1 };
  const isTall = !pointed?.result && height > cssLayoutViewport.clientHeight;
  const { data } = await tab.cdp.send('Page.captureScreenshot', isTall ? { clip, captureBeyondViewport: true } : {});
  return { png: data, isCut: isTall && cssContentSize.height > height };
}
