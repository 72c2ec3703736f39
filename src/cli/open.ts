import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { printable } from '../text/printable.js';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer.exe' };
/** An opener that cannot help says so at once. One that can may run for as long as the browser does. */
const PATIENCE_MS = 1000;

/** Shows a file in the user's browser. A failure leaves a note, and the verdict as it is. */
export async function openInBrowser(path: string): Promise<void> {
  const opener = OPENERS[process.platform] ?? 'xdg-open';
  const child = spawn(opener, [path], { stdio: 'ignore', detached: true });
  // Explorer exits with 1 when it succeeds.
  const failed = once(child, 'exit').then(
    ([code]) => code !== 0 && process.platform !== 'win32',
    () => true,
  );
  if (await Promise.race([failed, sleep(PATIENCE_MS, false)])) {
    process.stderr.write(`Could not open the report with ${opener}. Open ${printable(path)} in a browser.\n`);
  }
  child.unref();
}
