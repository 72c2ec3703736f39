import type { Page, Request } from 'playwright';
import { within } from '../../deadline.js';
import { tokensAmong, tokensInAnswer } from '../../secret-tokens.js';
import type { BrowserSettings } from '../settings.js';

const DATA_REQUEST = /^(fetch|xhr|eventsource)$/;
/** On the wire. An answer that hands out a token is short. */
const MAX_ANSWER_BYTES = 16_384;
const READ_TIMEOUT_MS = 2000;
const MAX_PER_PAGE = 16;

/** Learns the tokens that a signed-in page is given or sends, as it may keep them nowhere but in its memory. */
export class IssuedTokens {
  private ofPage: string[] = [];

  constructor(
    page: Page,
    private readonly settings: BrowserSettings,
  ) {
    const { session } = settings.access;
    if (!session.isSignedIn) return;
    page
      .on(
        'request',
        (request) => DATA_REQUEST.test(request.resourceType()) && this.noteSent(request.url(), request.headers()),
      )
      .on('websocket', (socket) => this.noteSent(socket.url(), {}))
      .on('requestfinished', (request) => {
        if (DATA_REQUEST.test(request.resourceType()))
          session.expect(within(READ_TIMEOUT_MS, this.noteAnswer(request)));
      });
  }

  /** Only the latest tokens are kept, and other pages may have brought many while this one was loading. */
  renew(): void {
    this.settings.access.secrets.addIssued(this.ofPage.splice(0), 'memory');
  }

  /** What goes to another site in its query, such as the key to a map, is there for all to see. */
  private noteSent(address: string, headers: Record<string, string>): void {
    const url = new URL(address.replace(/^ws/, 'http'));
    this.note(tokensAmong([...Object.entries(headers), ...(this.settings.isOwn(url) ? url.searchParams : [])]));
  }

  private async noteAnswer(request: Request): Promise<void> {
    const url = new URL(request.url());
    const isIssuer = this.settings.isOwn(url) || this.settings.access.session.isProvider(url);
    const response = isIssuer ? await request.response() : null;
    if (!response?.ok()) return;
    const headers = response.headers();
    this.note(tokensAmong(Object.entries(headers)));
    if (!/json|text\/plain/.test(headers['content-type'] ?? '')) return;
    const bytes = Number(headers['content-length'] ?? (await request.sizes()).responseBodySize);
    if (bytes <= MAX_ANSWER_BYTES) this.note(tokensInAnswer(url, await response.text()));
  }

  private note(tokens: string[]): void {
    if (tokens.length === 0) return;
    this.ofPage = [...new Set([...this.ofPage, ...tokens])].slice(-MAX_PER_PAGE);
    this.settings.access.secrets.addIssued(tokens, 'memory');
  }
}
