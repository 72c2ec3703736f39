import { MAX_SCREENSHOT_HEIGHT_PX } from '../../../model/limits.js';
import type { Pointer } from '../../../model/view.js';
import { TIMED_OUT, within } from '../../deadline.js';
import type { Secrets } from '../../secrets.js';
import type { Tab } from '../tabs/tab.js';
import { whileMasked } from './masking.js';

const SCREENSHOT_TIMEOUT_MS = 10_000;
const THUMBNAIL_WIDTH_PX = 640;

interface Screenshot {
  /** In base64. */
  png: string;
  /** It was meant to show the whole page, which is too tall. */
  isCut: boolean;
}

/** Of the screenful around the outlined symptom, or else of the page from its top. */
export async function takeScreenshot(
  tab: Tab,
  { pointer, isThumbnail }: { pointer?: Pointer; isThumbnail?: boolean },
  secrets: Secrets,
): Promise<Screenshot | undefined> {
  const capturing = whileMasked(tab, secrets, () => (isThumbnail ? captureThumbnail(tab) : capture(tab, pointer)));
  const shot = await within(SCREENSHOT_TIMEOUT_MS, capturing).catch(() => undefined);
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

async function captureThumbnail(tab: Tab): Promise<Screenshot> {
  const { cssLayoutViewport, layoutViewport } = await tab.cdp.send('Page.getLayoutMetrics');
  const { clientWidth: width, clientHeight: height } = cssLayoutViewport;
  const clip = { x: 0, y: 0, width, height, scale: Math.min(1, THUMBNAIL_WIDTH_PX / layoutViewport.clientWidth) };
  return { png: (await tab.cdp.send('Page.captureScreenshot', { clip })).data, isCut: false };
}
