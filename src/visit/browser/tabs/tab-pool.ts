import type { Browser } from 'playwright';
import { RunError } from '../../../errors.js';
import { readAsset } from '../../../package.js';
import { TIMED_OUT, within } from '../../deadline.js';
import { hasNetwork } from '../../network-state.js';
import { refusePopUps } from '../network/pop-ups.js';
import { isHeadlessShell } from '../setup/find.js';
import type { Profile } from './profile.js';
import { Tab } from './tab.js';
import { watchBrowser } from './watchdog.js';

/** Playwright keeps every request of a context until it closes. */
const VISITS_PER_TAB = 100;
/** V8 puts off collecting while a page loads, which in these tabs is always. Each earlier page holds a megabyte or more. */
const VISITS_PER_COLLECTION = 25;
/** A browser that takes longer to open a tab has frozen. */
const OPEN_TIMEOUT_MS = 30_000;
const OPEN_TRIES = 3;
const CLOSE_TIMEOUT_MS = 3000;
/** Longer than a visit with its clicks can take, as a multiple of the deadline. */
const TIMEOUTS_PER_TURN = 8;
/** The agent, and the code that it shares with Node.js, keeps these as they were before the page could replace them. */
const KEPT_GLOBALS = 'Array, Boolean, JSON, Map, Math, Number, Object, Promise, RegExp, Set, String, URL, WeakMap';
/** With loopback alone the browser calls itself offline, and some apps then ask a local server for nothing. */
const STAY_ONLINE = "Object.defineProperty(Navigator.prototype, 'onLine', { get: () => true });";

/** Hands out tabs and reuses them. It starts its browser when the first is needed, and again if it has died. */
export class TabPool {
  private readonly agentSource: string;
  private idle: Tab[] = [];
  private browser?: Promise<Browser>;
  private readonly spare: { domain: string; opening: Promise<Tab> }[] = [];
  private readonly turns = new WeakMap<Tab, () => void>();
  private readonly mainFrameIds = new Set<string>();
  private isClosed = false;

  constructor(
    private readonly executablePath: string,
    private readonly profile: Profile,
    private readonly notice?: (text: string) => void,
  ) {
    this.agentSource = `${hasNetwork() ? '' : STAY_ONLINE}((CLICKS, ${KEPT_GLOBALS}) => {${readAsset('in-page.js')}\n})(${profile.clicks}, ${KEPT_GLOBALS})`;
  }

  /** Opens tabs ahead of need, while the first page is still on its own. */
  prepare(domain: string, count: number): void {
    for (let opened = 0; opened < count; opened++) {
      const opening = this.open(domain);
      // Whoever takes it hears of a failure.
      opening.catch(() => {});
      this.spare.push({ domain, opening });
    }
  }

  /** A `fresh` tab has shown nothing and has an empty cache. Any tab comes with the newest session. */
  async take(domain: string, fresh: boolean): Promise<Tab> {
    const { access, options } = this.profile.settings;
    await access.session.settled();
    const endTurn = await access.session.rotation.beginVisit(options.timeout * 1000 * TIMEOUTS_PER_TURN);
    try {
      let tab = await this.find(domain, fresh);
      for (; tab.session.isStale; tab = await this.find(domain, fresh)) void tab.close();
      await tab.session.push();
      if (endTurn) this.turns.set(tab, endTurn);
      return tab;
    } catch (error) {
      endTurn?.();
      throw error;
    }
  }

  giveBack(tab: Tab): void {
    const pulling = tab.session.pull().finally(this.turns.get(tab));
    this.turns.delete(tab);
    this.profile.settings.access.session.expect(pulling);
    if (!tab.isReusable || ++tab.visits >= VISITS_PER_TAB) {
      void pulling.then(() => tab.close());
      return;
    }
    if (tab.visits % VISITS_PER_COLLECTION === 0) void tab.collectGarbage();
    this.idle.push(tab);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    const browser = await this.browser?.catch(() => undefined);
    if (browser) await within(CLOSE_TIMEOUT_MS, browser.close()).catch(() => {});
  }

  private async find(domain: string, fresh: boolean): Promise<Tab> {
    this.idle = this.idle.filter((tab) => !tab.page.isClosed());
    const index = fresh ? -1 : this.idle.findLastIndex((tab) => tab.domain === domain);
    if (index >= 0) return this.idle.splice(index, 1)[0] as Tab;
    const spare = this.spare[0]?.domain === domain ? await this.spare.shift()?.opening : undefined;
    if (spare && !spare.page.isClosed()) return spare;
    if (!fresh) void this.idle.shift()?.close();
    return this.open(domain);
  }

  private async open(domain: string): Promise<Tab> {
    for (let tries = 1; !this.isClosed; tries++) {
      this.browser ??= this.launch();
      const launching = this.browser;
      const browser = await launching;
      const opening = Tab.open(browser, this.profile, { domain, agentSource: this.agentSource });
      const tab = await within(OPEN_TIMEOUT_MS, opening).catch((error: Error) => error);
      if (tab instanceof Tab) {
        this.mainFrameIds.add(tab.mainFrameId);
        tab.page.once('close', () => this.mainFrameIds.delete(tab.mainFrameId));
        return tab;
      }
      if (tries === OPEN_TRIES) {
        const reason = tab === TIMED_OUT ? 'it does not answer' : tab.message.split('\n', 1)[0];
        throw new RunError(`The browser cannot open a tab: ${reason}. Run \`rendercrawl doctor\`, then add --resume.`);
      }
      const isLost = tab === TIMED_OUT || !browser.isConnected();
      if (isLost && this.browser === launching && !this.isClosed) {
        browser.close().catch(() => {});
        this.browser = undefined;
      }
    }
    throw new RunError('The browser has been closed.');
  }

  private launch(): Promise<Browser> {
    const launching = this.profile.launch(this.executablePath).then(async ({ browser, sandboxed }) => {
      if (!sandboxed)
        this.notice?.('The browser ran without its sandbox, which does not work for this user or machine.');
      // These fail only if the browser has died already, which the next tab finds out.
      watchBrowser(browser).catch(() => {});
      if (!isHeadlessShell(this.executablePath))
        await refusePopUps(browser, (frameId) => this.mainFrameIds.has(frameId)).catch(() => {});
      return browser;
    });
    // Whoever needs a tab first hears of a failure.
    launching.catch(() => {});
    return launching;
  }
}
