import type { Browser, BrowserContextOptions, CDPSession, Page } from 'playwright';
import { TIMED_OUT, within } from '../../deadline.js';
import { AGENT, type Agent } from '../protocol.js';
import type { Profile } from './profile.js';
import { TabSession } from './tab-session.js';

interface Kind {
  domain: string;
  agentSource: string;
}

const STOP_TIMEOUT_MS = 1000;
const CLOSE_TIMEOUT_MS = 5000;
/** Longer than the watchdog takes to end a frozen browser. */
const BROWSER_ANSWER_MS = 12_000;

/** The agent threw: the page has broken something that it relies on, or a selector of the user's is invalid. */
export class AgentError extends Error {}

/** One page in a context of its own, so that tabs share neither a process nor the six connections to a host. */
export class Tab {
  visits = 0;
  /** Cleared when something is left behind that the next page must not meet. */
  isReusable = true;
  hasCrashed = false;
  /** The address of the document on show. */
  url = '';
  /** The page before has not yet made way for the one that was asked for. */
  holdsEarlierPage = false;
  readonly session: TabSession;

  private constructor(
    readonly page: Page,
    readonly cdp: CDPSession,
    readonly mainFrameId: string,
    readonly domain: string,
    readonly profile: Profile,
    generation: number,
  ) {
    this.session = new TabSession(this, profile.settings.access.session, profile.settings.isOwn, generation);
    page.on('framenavigated', (frame) => {
      if (frame === page.mainFrame()) this.holdsEarlierPage = false;
    });
    page.on('crash', () => {
      this.hasCrashed = true;
    });
    page.context().on('serviceworker', () => {
      this.isReusable = false;
    });
  }

  static async open(browser: Browser, profile: Profile, { domain, agentSource }: Kind): Promise<Tab> {
    const { generation } = profile.settings.access.session;
    const options = profile.contextOptions(browser, domain);
    const context = await browser.newContext(options);
    await profile.equip(context);
    await context.addInitScript(agentSource);
    const page = await context.newPage();
    context.on('page', (popUp) => popUp.close().catch(() => {}));
    const cdp = await context.newCDPSession(page);
    const [{ frameTree }] = await Promise.all([cdp.send('Page.getFrameTree'), cdp.send('Log.enable')]);
    // A tall screenshot ends by restoring the metrics of the session that took it, which must be the device's too.
    if (options.isMobile || options.deviceScaleFactor)
      await cdp.send('Emulation.setDeviceMetricsOverride', metricsOf(options));
    return new Tab(page, cdp, frameTree.frame.id, domain, profile, generation);
  }

  /** Always loads a document: a mere change of hash would hand a route the state of the one before. */
  async navigate(url: string): Promise<{ errorText?: string }> {
    this.holdsEarlierPage = this.visits > 0;
    const [address, hash] = url.split('#');
    if (hash !== undefined && address === this.url.split('#')[0]) {
      await this.cdp.send('Page.navigate', { url: 'about:blank' });
    }
    return this.cdp.send('Page.navigate', { url });
  }

  /** Undefined when there is no agent to answer, as between two documents. */
  async call<Name extends keyof Agent>(
    name: Name,
    argument: Parameters<Agent[Name]>[0],
  ): Promise<{ result: Awaited<ReturnType<Agent[Name]>> } | undefined> {
    const value = await this.evaluate(`window.${AGENT}?.("${name}", ${JSON.stringify(argument)})`);
    try {
      return typeof value === 'string' ? JSON.parse(value) : (value as undefined);
    } catch {
      throw new AgentError('its answer came back garbled');
    }
  }

  async evaluate(expression: string): Promise<unknown> {
    const answer = await this.cdp
      .send('Runtime.evaluate', { expression, awaitPromise: true, returnByValue: true })
      .catch(() => undefined);
    const thrown = answer?.exceptionDetails;
    if (thrown) throw new AgentError(thrown.exception?.description ?? thrown.text);
    return answer?.result.value;
  }

  async respondsWithin(ms: number): Promise<boolean> {
    return (await within(ms, this.evaluate('true'))) === true;
  }

  /** Whether the whole browser has died or frozen, which says nothing about the page in this tab. */
  async hasLostBrowser(): Promise<boolean> {
    const answer = this.page
      .context()
      .browser()
      ?.newBrowserCDPSession()
      .then((session) => session.detach());
    return (await within(BROWSER_ANSWER_MS, Promise.resolve(answer)).catch(() => TIMED_OUT)) === TIMED_OUT;
  }

  /** Frees the pages that the tab has shown before. */
  async collectGarbage(): Promise<void> {
    await this.cdp.send('HeapProfiler.collectGarbage').catch(() => {});
  }

  async close(): Promise<void> {
    // Nothing is intercepted while a tab closes, so no script of a page that was misled may run by then.
    if (this.session.isMisled) {
      await within(STOP_TIMEOUT_MS, this.cdp.send('Emulation.setScriptExecutionDisabled', { value: true })).catch(
        () => {},
      );
    }
    await within(CLOSE_TIMEOUT_MS, this.page.context().close()).catch(() => {});
  }
}

function metricsOf({ viewport, screen, deviceScaleFactor = 1, isMobile = false }: BrowserContextOptions) {
  const { width, height } = viewport as { width: number; height: number };
  const { width: screenWidth, height: screenHeight } = screen ?? { width, height };
  const isPortrait = isMobile && screenHeight >= screenWidth;
  const screenOrientation = isPortrait
    ? ({ angle: 0, type: 'portraitPrimary' } as const)
    : ({ angle: isMobile ? 90 : 0, type: 'landscapePrimary' } as const);
  return { width, height, screenWidth, screenHeight, deviceScaleFactor, mobile: isMobile, screenOrientation };
}
