import { within } from '../deadline.js';
import type { Tab } from './tabs/tab.js';

/** A page that has frozen answers nothing, and its trace is given up. */
const SAVE_TIMEOUT_MS = 15_000;

/** Does the work, and if there is a `path`, saves a Playwright trace of it there. The tab must not be reused. */
export async function traced<Result>(tab: Tab, path: string | undefined, work: () => Promise<Result>): Promise<Result> {
  if (path === undefined) return work();
  const { tracing } = tab.page.context();
  await tracing.start({ screenshots: true, snapshots: true }).catch(() => {});
  const result = await work();
  const save = async (): Promise<void> => {
    // The trace viewer shows the DOM only at Playwright's own actions, and the crawl loads a page without one.
    await tab.page.waitForSelector(':root', { state: 'attached', timeout: SAVE_TIMEOUT_MS / 3 }).catch(() => {});
    await tracing.stop({ path });
  };
  await within(SAVE_TIMEOUT_MS, save()).catch(() => {});
  return result;
}
