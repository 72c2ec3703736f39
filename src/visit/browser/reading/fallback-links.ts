import type { Link } from '../../../model/link.js';
import { TIMED_OUT, within } from '../../deadline.js';
import type { Tab } from '../tabs/tab.js';

/** With no agent to tell when the page is done, a quiet network must do. */
const MAX_QUIET_WAIT_MS = 3000;
const CONTENT_TIMEOUT_MS = 2500;

/** The links of a page that the agent cannot read. Playwright takes its markup with built-ins that no page can reach. */
export async function fallbackLinks({ page }: Tab, leftMs: number): Promise<Link[]> {
  try {
    await within(Math.min(leftMs, MAX_QUIET_WAIT_MS), page.waitForLoadState('networkidle'));
    const html = await within(CONTENT_TIMEOUT_MS, page.content());
    if (html === TIMED_OUT) return [];
    const { readHtmlBytes } = await import('../../http/html-reader.js');
    const source = { url: page.url(), contentType: 'text/html; charset=utf-8' };
    return (await readHtmlBytes(Buffer.from(html), source)).links;
  } catch {
    // The page has moved on or crashed meanwhile.
    return [];
  }
}
