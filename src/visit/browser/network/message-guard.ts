import { readAsset } from '../../../package.js';
import { within } from '../../deadline.js';
import { DRILL_HOOK, type DrillHook } from '../drill-hook.js';
import type { Tab } from '../tabs/tab.js';

/** A page that is busy for longer gets the call before the answer that waits for it all the same. */
const CALL_TIMEOUT_MS = 1000;

/** A drill's hold on what one tab sends over sockets and to workers, in all its frames and later documents. */
export class MessageGuard {
  private readonly source = readAsset('in-page-drill.js');
  private readonly ready: Promise<unknown>;
  private scripts: Promise<string | undefined>[] = [];
  private onMessage?: (digest: string) => void;

  constructor(private readonly tab: Pick<Tab, 'page' | 'cdp'>) {
    this.ready = Promise.all([
      tab.cdp.send('Page.enable'),
      tab.page.exposeFunction(DRILL_HOOK.report, (digest: unknown) => this.onMessage?.(String(digest).slice(0, 30))),
    ]);
  }

  /** For the next load. `onMessage` hears of what is withheld, or without `usual` of all that is sent. */
  async begin(usual: string[] | undefined, onMessage: (digest: string) => void): Promise<void> {
    await this.ready;
    this.onMessage = onMessage;
    await this.add(`((USUAL) => {${this.source}\n})(${JSON.stringify(usual ?? null)})`, false);
  }

  async mislead(): Promise<void> {
    await this.call('mislead');
  }

  /** The page on show lives until the next one has come, and may send nothing meanwhile. */
  async end(): Promise<void> {
    this.onMessage = undefined;
    await this.call('end');
    for (const identifier of await Promise.all(this.scripts.splice(0))) {
      if (identifier) await this.tab.cdp.send('Page.removeScriptToEvaluateOnNewDocument', { identifier });
    }
  }

  private call(method: keyof DrillHook): Promise<unknown> {
    return within(CALL_TIMEOUT_MS, this.add(`window.${DRILL_HOOK.name}?.${method}()`, true));
  }

  private add(source: string, runImmediately: boolean): Promise<unknown> {
    const adding = this.tab.cdp.send('Page.addScriptToEvaluateOnNewDocument', { source, runImmediately }).then(
      ({ identifier }) => identifier,
      // The tab has closed.
      () => undefined,
    );
    this.scripts.push(adding);
    return adding;
  }
}
