import type { Frame } from 'playwright';
import type { Link } from '../../../model/link.js';
import { within } from '../../deadline.js';
import { AGENT } from '../protocol.js';
import type { Tab } from '../tabs/tab.js';
import { validLinks } from './validate.js';

/** A busy advert must not hold the page. */
const FRAME_TIMEOUT_MS = 2000;

/** The links in the tab's frames, whatever their origin. Of another site's layout, only those that lead back here. */
export async function linksInFrames({ page }: Tab, isOwn: (url: URL) => boolean): Promise<Link[]> {
  const isForeign = (frame: Frame | null): boolean =>
    frame !== null &&
    ((frame.url().startsWith('http') && !isOwn(new URL(frame.url()))) || isForeign(frame.parentFrame()));
  // A frame without an address has not loaded, and would be waited for.
  const frames = page
    .frames()
    .filter((frame) => frame !== page.mainFrame() && /^(http|about|blob|data)/.test(frame.url()));
  const lists = frames.map(async (frame) => {
    const links = await anchorsOf(frame).catch(() => []);
    return isForeign(frame) ? links.filter(({ url }) => isOwn(new URL(url))) : links;
  });
  return (await Promise.all(lists)).flat();
}

async function anchorsOf(frame: Frame): Promise<Link[]> {
  const answer = await within(FRAME_TIMEOUT_MS, frame.evaluate(`window.${AGENT}?.("anchors")`));
  const links: Link[] = (typeof answer === 'string' ? JSON.parse(answer) : answer)?.result ?? [];
  return validLinks(links);
}
