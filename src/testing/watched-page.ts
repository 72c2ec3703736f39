import type { Page, Response } from 'playwright';
import { MAX_TEXT_LENGTH } from '../model/limits.js';
import { domainOf, firstPartyTest } from '../model/url/party.js';
import type { Expectation, Pointer } from '../model/view.js';
import type { Outcome, Visit } from '../model/visit.js';
import { Traffic } from '../visit/browser/network/traffic.js';
import { AGENT, type Guest, type Reading, type RoutePast, type Wait } from '../visit/browser/protocol.js';
import { renderingOf } from '../visit/browser/reading/rendering.js';
import { Deadline, TIMED_OUT, within } from '../visit/deadline.js';
import { Steps } from './steps.js';

const BETWEEN_DOCUMENTS_MS = 20;
/** A page that does not answer in this time after its deadline has hung. */
const GRACE_MS = 2500;
const SCREENSHOT_TIMEOUT_MS = 10_000;
const NAVIGATED = /context was destroyed|navigat/i;

/** A page that a test drives, and what has happened in it. */
export class WatchedPage {
  readonly steps: Steps;
  private readonly traffic: Traffic;
  private document?: Response;
  private hasCrashed = false;

  constructor(private readonly page: Page) {
    this.steps = new Steps(page);
    this.traffic = new Traffic({ page }, (url) => this.isOnWeb && firstPartyTest([page.url()])(url));
    page
      .on('console', (message) => this.traffic.noteLogged(message.text(), message.location().url))
      .on('response', (response) => this.noteResponse(response))
      .on('crash', () => {
        this.hasCrashed = true;
      });
  }

  /** Waits for the page to settle, as a crawl's second load does, and reads it. Call `restore` afterwards. */
  async read(timeoutMs: number, expectationsFor: (url: string) => Expectation[]): Promise<Outcome> {
    const deadline = new Deadline(timeoutMs);
    const read = await deadline.race(this.settle(deadline, expectationsFor), GRACE_MS);
    const url = read && read !== TIMED_OUT ? read.reading.url : this.page.url();
    const visit: Visit = { url, finalUrl: url, status: 200, redirects: [], durationMs: deadline.usedMs };
    if (!read)
      return { visit: { ...visit, failure: { kind: 'crashed', message: "the browser's tab crashed" } }, links: [] };
    if (read === TIMED_OUT) {
      const message = `it did not respond within ${timeoutMs / 1000} s`;
      return { visit: { ...visit, failure: { kind: 'hung', message } }, links: [] };
    }
    const { reading, past } = read;
    // A pop-up is announced only after its response.
    const status = this.document?.status() ?? past.status ?? 200;
    if (status >= 400 && !past.hasMoved) return { visit: { ...visit, status }, links: [] };
    const { render, links } = renderingOf(reading, this.logOfRoute(reading, past), () => false);
    return { visit: { ...visit, contentType: 'text/html', doc: reading.doc, render }, links };
  }

  async screenshot(pointer: Pointer | undefined): Promise<Buffer | undefined> {
    if (pointer) await within(GRACE_MS, this.call('point', pointer)).catch(() => {});
    return this.page.screenshot({ timeout: SCREENSHOT_TIMEOUT_MS }).catch(() => undefined);
  }

  /** Takes the outline away, and scrolls back to where the test was. */
  async restore(): Promise<void> {
    await within(GRACE_MS, this.call('leave', undefined)).catch(() => {});
  }

  private get isOnWeb(): boolean {
    return /^https?:/.test(this.page.url());
  }

  /** Undefined if the tab has crashed. */
  private async settle(deadline: Deadline, expectationsFor: (url: string) => Expectation[]) {
    const wait = (): Wait => ({
      mode: 'thorough',
      leftMs: deadline.leftMs,
      totalMs: deadline.totalMs,
      layout: [],
      expectations: expectationsFor(this.page.url()),
      domain: domainOf(new URL(this.page.url()).hostname),
      isLoading: this.traffic.isLoading,
      afterwards: 'keep',
    });
    await this.call('arrive', undefined);
    while (!this.hasCrashed) {
      if (!this.isOnWeb || !(await this.call('awaitIdle', wait()))) await this.awaitDocument(deadline);
      else if (!(await this.traffic.awaitScripts(deadline.leftMs))) {
        const read = (await this.call('advance', wait()))?.result;
        if (read) return read;
      }
    }
    return undefined;
  }

  private async awaitDocument(deadline: Deadline): Promise<void> {
    if (deadline.leftMs > 0 || this.hasCrashed) return deadline.sleep(BETWEEN_DOCUMENTS_MS);
    throw new Error(
      this.isOnWeb
        ? `${this.page.url()} was opened before it was watched. Call watch(context) before page.goto().`
        : `toBeHealthy() needs a page at an http(s) address, but this one is at ${this.page.url()}.`,
    );
  }

  /** Undefined when there is no agent to answer, as between two documents. */
  private async call<Name extends keyof Guest>(
    name: Name,
    argument: Parameters<Guest[Name]>[0],
  ): Promise<{ result: Awaited<ReturnType<Guest[Name]>> } | undefined> {
    try {
      const value = await this.page.evaluate(`window.${AGENT}?.("${name}", ${JSON.stringify(argument)})`);
      return typeof value === 'string' ? JSON.parse(value) : (value as undefined);
    } catch (error) {
      if (this.hasCrashed || NAVIGATED.test(String(error))) return undefined;
      throw error;
    }
  }

  /** The traffic without what belongs to routes that the page has left. An asset still on show is kept. */
  private logOfRoute({ links, requests }: Reading, { urls, messages }: RoutePast): Parameters<typeof renderingOf>[1] {
    const { exchanges, corsRefusals, refusals, exceptions } = this.traffic;
    const left = new Set(urls);
    for (const { url } of [...links, ...requests]) left.delete(url);
    const isEarlier = (text: string): boolean =>
      messages.some(
        (message) =>
          text.endsWith(message) || (text.length === MAX_TEXT_LENGTH && text.includes(message.slice(0, 100))),
      );
    return {
      exchanges: new Map([...exchanges].filter(([url]) => !left.has(url))),
      corsRefusals,
      refusals,
      exceptions: exceptions.filter(({ message }) => !isEarlier(message)),
    };
  }

  private noteResponse(response: Response): void {
    const request = response.request();
    if (request.isNavigationRequest() && !request.serviceWorker() && request.frame() === this.page.mainFrame()) {
      this.document = response;
    }
  }
}
