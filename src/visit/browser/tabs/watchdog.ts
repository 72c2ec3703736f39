import { readFileSync } from 'node:fs';
import type { Browser } from 'playwright';

const BEAT_MS = 250;
/** Counted in beats and not in time, so that a stall of this process is not taken for the browser's. */
const FROZEN_AFTER_BEATS = 32;
/** The cap on the script heap does not cover buffers, pictures or the document itself. */
const MAX_RENDERER_BYTES = 2 * 1024 ** 3;
const HAS_PROC = process.platform === 'linux';

/** Ends a tab's process that eats the machine's memory, and a browser that has stopped answering. */
export async function watchBrowser(browser: Browser): Promise<void> {
  const cdp = await browser.newBrowserCDPSession();
  const list = async () => (await cdp.send('SystemInfo.getProcessInfo')).processInfo;
  const main = (await list()).find(({ type }) => type === 'browser');
  let unansweredBeats = 0;

  async function beat(): Promise<void> {
    if (unansweredBeats++ === FROZEN_AFTER_BEATS && main) kill(main.id);
    if (unansweredBeats > 1) return;
    const processes = await list().finally(() => {
      unansweredBeats = 0;
    });
    for (const { type, id } of processes) {
      if (type === 'renderer' && statusOf(id, 'RssAnon') * 1024 > MAX_RENDERER_BYTES) kill(id);
    }
  }

  const timer = setInterval(() => beat().catch(() => {}), BEAT_MS).unref();
  browser.once('disconnected', () => clearInterval(timer));
}

/** A browser in a container of its own, such as a Flatpak, reports ids that mean other processes here. */
function kill(id: number): void {
  if (!HAS_PROC || descendsFromUs(id)) process.kill(id, 'SIGKILL');
}

function descendsFromUs(id: number): boolean {
  const parent = statusOf(id, 'PPid');
  return parent === process.pid || (parent > 1 && descendsFromUs(parent));
}

/** NaN where the system does not tell, or the process has ended. */
function statusOf(id: number, field: 'PPid' | 'RssAnon'): number {
  try {
    return Number(new RegExp(`^${field}:\\s*(\\d+)`, 'm').exec(readFileSync(`/proc/${id}/status`, 'latin1'))?.[1]);
  } catch {
    return Number.NaN;
  }
}
