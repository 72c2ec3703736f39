import { within } from '../../deadline.js';
import type { Tab } from '../tabs/tab.js';

const FORGET_TIMEOUT_MS = 3000;
const FORGET = `(async () => {
  localStorage.clear();
  sessionStorage.clear();
  return (await indexedDB.databases()).length + ((await window.caches?.keys()) ?? []).length === 0;
})()`;

/**
 * Stops the page and empties its web storage, which the session fills again. The tab keeps its compiled scripts, and is
 * given up only if the page has stored something elsewhere.
 */
export async function forgetPage(tab: Tab): Promise<void> {
  const forgetting = tab.call('stop', false).then(() => tab.evaluate(FORGET));
  const isClean = await within(FORGET_TIMEOUT_MS, forgetting).catch(() => false);
  if (isClean !== true) tab.isReusable = false;
  tab.session.forgetItems();
}
