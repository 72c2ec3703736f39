import { within } from '../../deadline.js';
import type { Workplace } from '../reading/workplace.js';

const STOP_TIMEOUT_MS = 1000;
const CLEANING_TIMEOUT_MS = 5000;

/**
 * Ends a page whose controls were pressed, and removes all that it has stored. The tab keeps its cache and its
 * compiled scripts, which on a heavy application are most of a load. One that cannot be cleaned is given up.
 */
export async function recycle(place: Workplace): Promise<void> {
  const { tab } = place;
  // Nothing is intercepted while a tab closes, so no script may run by then.
  const stopping = tab.cdp.send('Emulation.setScriptExecutionDisabled', { value: true }).then(() => true);
  const hasStopped = await within(STOP_TIMEOUT_MS, stopping).catch(() => false);
  const mayBeCleaned = hasStopped === true && tab.isReusable && !tab.session.hasDatabases;
  const isClean = mayBeCleaned && (await within(CLEANING_TIMEOUT_MS, clean(place)).catch(() => false));
  if (isClean !== true) tab.isReusable = false;
}

async function clean({ tab, interception }: Workplace): Promise<boolean> {
  const { cdp, page } = tab;
  const { origin } = new URL(tab.url);
  await tab.evaluate("localStorage.clear(); sessionStorage.clear(); window.name = ''");
  await page.goto('about:blank', { waitUntil: 'commit' });
  tab.url = page.url();
  await Promise.all([
    cdp.send('Storage.clearDataForOrigin', { origin, storageTypes: 'indexeddb,cache_storage,file_systems' }),
    cdp.send('Emulation.setScriptExecutionDisabled', { value: false }),
    interception.endReadOnly(),
  ]);
  return true;
}
