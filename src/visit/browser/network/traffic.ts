import type { Request, Response } from 'playwright';
import { MAX_LINKS_PER_PAGE, MAX_STACK_LENGTH, MAX_TEXT_LENGTH } from '../../../model/limits.js';
import type { Exception, Throttled } from '../../../model/render.js';
import { isHtml } from '../../../model/visit.js';
import { within } from '../../deadline.js';
import { mediaType, readHeaders } from '../../response.js';
import type { Tab } from '../tabs/tab.js';

/** What became of one request that the page made, under the URL that it asked for. */
export interface Exchange {
  /** Playwright's resource type. */
  type: string;
  method: string;
  status?: number;
  contentType?: string;
  error?: string;
  /** A script asked, and got the very document that is on show. */
  isAppShell?: boolean;
}

const MAX_EXCEPTIONS = 20;
const MAX_THROTTLED = 20;
/** A page that fetches more HTML than this does so on purpose. */
const MAX_COMPARED = 8;
/** How long a page that looks finished waits for a script, which may yet change it. */
const SCRIPT_PATIENCE_MS = { own: 3000, thirdParty: 1000 };
const CORS_REFUSAL = /^Access to \w+ at '([^']+)'(?: \(redirected from '([^']+)'\))?.* blocked by CORS policy: ([^.]*)/;
const REFUSALS: [line: RegExp, reason: string][] = [
  [
    /^(Refused to (execute script|apply style)|Failed to load module script).* MIME type/,
    'refused for its content type',
  ],
  [/^Failed to find a valid digest/, 'refused, as it does not match its integrity attribute'],
];

/** What only the browser knows of a page: the fate of its assets, why requests failed, and what was thrown. */
export class Traffic {
  readonly exchanges = new Map<string, Exchange>();
  readonly corsRefusals = new Map<string, string>();
  /** Why the browser would not use a script or style that had arrived. */
  readonly refusals = new Map<string, string>();
  /** Their `atMs` counts from 1970. */
  readonly exceptions: Exception[] = [];
  throttled?: Throttled[];
  /** The server has not finished sending the document on show. */
  awaitsDocument = false;
  onDocumentFailed?: (errorText: string) => void;
  private readonly open = new Map<Request, Exchange>();
  /** The time until which each script is waited for. */
  private readonly scripts = new Map<Request, number>();
  private onScriptEnded?: () => void;
  private document?: Response;

  constructor(
    private readonly tab: Pick<Tab, 'page'> & Partial<Pick<Tab, 'cdp'>>,
    private readonly isOwn: (url: URL) => boolean,
  ) {
    tab.page
      .on('request', (request) => this.noteRequest(request))
      .on('response', (response) => this.noteResponse(response))
      .on('requestfinished', (request) => this.noteEnd(request))
      .on('requestfailed', (request) => this.noteEnd(request))
      .on('pageerror', (error) => this.noteException(error));
    tab.cdp?.on('Log.entryAdded', ({ entry }) => this.noteLogged(entry.text, entry.url));
  }

  /** A script or a style sheet is still on its way. */
  get isLoading(): boolean {
    return this.scripts.size > 0;
  }

  /** The browser tells why it refused something only in its console. `source` is the URL that the line is about. */
  noteLogged(text: string, source?: string): void {
    const refusal = REFUSALS.find(([pattern]) => pattern.test(text));
    const refused = /'(https?:[^']+)'/.exec(text)?.[1] ?? source;
    if (refusal && refused) this.refusals.set(refused, refusal[1]);
    const [, url, firstUrl, reason] = CORS_REFUSAL.exec(text) ?? [];
    if (url && reason) this.corsRefusals.set(firstUrl ?? url, reason);
  }

  /** Waits for the scripts that are on their way. False if there were none. */
  async awaitScripts(maxMs: number): Promise<boolean> {
    const waitMs = Math.min(maxMs, Math.max(0, ...this.scripts.values()) - performance.now());
    if (waitMs <= 0) return false;
    const ended = new Promise<void>((resolve) => {
      this.onScriptEnded = resolve;
    });
    await within(waitMs, ended);
    return true;
  }

  /** All so far belongs to the page before. */
  forget(): void {
    this.throttled = undefined;
    for (const log of [this.exchanges, this.corsRefusals, this.refusals, this.open, this.scripts]) log.clear();
    this.exceptions.length = 0;
  }

  /** The document on show, as the server sent it. */
  async html(): Promise<string> {
    return (await this.document?.text()) ?? '';
  }

  private noteRequest(request: Request): void {
    const type = request.resourceType();
    const url = request.url();
    if (type === 'document' || !url.startsWith('http') || this.exchanges.size >= MAX_LINKS_PER_PAGE) return;
    let first = request;
    for (let earlier = first.redirectedFrom(); earlier; earlier = first.redirectedFrom()) first = earlier;
    const exchange = { type, method: request.method() };
    this.exchanges.set(first.url(), exchange);
    this.open.set(request, exchange);
    if (type === 'script' || type === 'stylesheet') {
      this.scripts.set(
        request,
        performance.now() + SCRIPT_PATIENCE_MS[this.isOwn(new URL(url)) ? 'own' : 'thirdParty'],
      );
    }
  }

  private noteResponse(response: Response): void {
    const exchange = this.open.get(response.request());
    if (exchange) {
      exchange.status = response.status() === 304 ? 200 : response.status();
      exchange.contentType = mediaType(response.headers()['content-type']);
      if (exchange.status === 429 || exchange.status === 503) this.noteThrottling(response);
      if (isPageForScript(exchange)) this.compareWithDocument(response, exchange).catch(() => {});
    } else if (this.isMainDocument(response.request())) this.startAfresh(response);
  }

  private async compareWithDocument(response: Response, exchange: Exchange): Promise<void> {
    if ([...this.exchanges.values()].filter(isPageForScript).length > MAX_COMPARED) return;
    const [answer, document] = await Promise.all([response.text(), this.html()]);
    // A nonce or a token differs from one answer to the next, but not in its length.
    exchange.isAppShell = answer.length === document.length;
  }

  private noteThrottling(response: Response): void {
    const [url, status] = [response.url(), response.status()];
    const { retryAfterMs, challenged } = readHeaders(response.headers());
    if (challenged || (status === 503 && retryAfterMs === undefined) || !this.isOwn(new URL(url))) return;
    this.throttled ??= [];
    if (this.throttled.length === MAX_THROTTLED || this.throttled.some((known) => known.url === url)) return;
    this.throttled.push({ url, method: response.request().method(), status, retryAfterMs });
  }

  private noteEnd(request: Request): void {
    if (request === this.document?.request()) this.awaitsDocument = false;
    const exchange = this.open.get(request);
    const error = request.failure()?.errorText;
    if (exchange) exchange.error = error?.replace('net::', '');
    else if (error && this.isMainDocument(request)) this.onDocumentFailed?.(error);
    this.open.delete(request);
    if (this.scripts.delete(request)) this.onScriptEnded?.();
  }

  private noteException({ name, message, stack }: Error): void {
    const text = (name ? `${name}: ${message}` : message).slice(0, MAX_TEXT_LENGTH);
    if (this.exceptions.length >= MAX_EXCEPTIONS || this.exceptions.some((known) => known.message === text)) return;
    const frames = stack?.match(/^\s+at .*https?:\/\/.*$/gm)?.join('\n');
    const source = /(https?:\/\/\S+?):\d+:\d+/.exec(frames ?? '')?.[1];
    this.exceptions.push({ message: text, source, stack: frames?.slice(0, MAX_STACK_LENGTH), atMs: Date.now() });
  }

  private isMainDocument(request: Request): boolean {
    return request.isNavigationRequest() && !request.serviceWorker() && request.frame() === this.tab.page.mainFrame();
  }

  /** A new document has come, and all before belongs to the one that it replaces. */
  private startAfresh(document: Response): void {
    this.document = document;
    this.awaitsDocument = true;
    this.forget();
  }
}

function isPageForScript({ type, status, contentType }: Exchange): boolean {
  return (type === 'fetch' || type === 'xhr') && status === 200 && isHtml(contentType);
}
