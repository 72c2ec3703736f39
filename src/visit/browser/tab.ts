import type { BrowserContext, CDPSession, Page } from 'playwright';
import { within } from '../deadline.js';
import { AGENT, type Agent } from './protocol.js';

const CLOSE_TIMEOUT_MS = 5000;

/** The agent threw: the page has broken something that it relies on, or a selector of the user's is invalid. */
export class AgentError extends Error {}

/** One page in a context of its own, so that tabs share neither a process nor the six connections to a host. */
export class Tab {
  visits = 0;
  /** Cleared when something is left behind that the next page must not meet. */
  isReusable = true;
  /** An unpainted tab did not get a frame that its page needed. */
  hasLostFrames = false;
  /** The address of the document on show. */
  url = '';

  private constructor(
    readonly page: Page,
    readonly cdp: CDPSession,
    readonly mainFrameId: string,
    readonly site: string,
    readonly paints: boolean,
  ) {}

  static async open(context: BrowserContext, site: string, agentSource: string, paints: boolean): Promise<Tab> {
    await context.addInitScript(agentSource);
    const page = await context.newPage();
    context.on('page', (popUp) => popUp.close().catch(() => {}));
    const cdp = await context.newCDPSession(page);
    const [{ frameTree }] = await Promise.all([cdp.send('Page.getFrameTree'), cdp.send('Log.enable')]);
    return new Tab(page, cdp, frameTree.frame.id, site, paints);
  }

  /** Always loads a document: a mere change of hash would hand a route the state of the one before. */
  async navigate(url: string): Promise<{ errorText?: string }> {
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
    return typeof value === 'string' ? JSON.parse(value) : (value as undefined);
  }

  async evaluate(expression: string): Promise<unknown> {
    const answer = await this.cdp
      .send('Runtime.evaluate', { expression, awaitPromise: true, returnByValue: true })
      .catch(() => undefined);
    const thrown = answer?.exceptionDetails;
    if (thrown) throw new AgentError(thrown.exception?.description ?? thrown.text);
    return answer?.result.value;
  }

  async close(): Promise<void> {
    await within(CLOSE_TIMEOUT_MS, this.page.context().close()).catch(() => {});
  }
}
