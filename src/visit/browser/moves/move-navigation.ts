import type { Move } from '../../../model/move.js';
import type { Traffic } from '../network/traffic.js';
import type { Reading } from '../protocol.js';
import { Navigation, type NavigationSettings } from '../reading/navigation.js';
import type { Tab } from '../tabs/tab.js';
import type { Step } from './running-app.js';

/** A visit that stays in the document on show. The caller has asked the server for the URL's own status. */
export class MoveNavigation extends Navigation {
  private readonly move: Move;
  /** When the move began, on the document's clock. */
  private atMs = 0;

  constructor(
    private readonly step: Step,
    settings: NavigationSettings,
  ) {
    super(step.url, settings);
    this.move = { by: step.by, from: step.from };
    Object.assign(this.visit, { status: 200, contentType: 'text/html', move: this.move });
    this.noindex = step.noindex;
    this.state = 'showing';
  }

  async begin(tab: Tab, traffic: Traffic): Promise<void> {
    const { url, by, needsOwnLink, timeOrigin } = this.step;
    traffic.forget();
    const result = (await tab.call('move', { url, by, needsOwnLink, timeOrigin }))?.result;
    if (result === 'ignored') this.move.ignored = true;
    if (typeof result === 'object') this.atMs = Number(result?.atMs) || 0;
    else this.end();
  }

  /** The application wants a new document after all, which is left to a load of its own. */
  override async onRequest(): Promise<boolean> {
    if (this.state !== 'over') this.move.ignored = true;
    return this.end();
  }

  /** The reading with its times counted from the move. */
  ofRoute(reading: Reading): Reading {
    const since = (ms: number): number => Math.round(ms - this.atMs);
    if (reading.doc.fingerprint.hash === this.step.shown) this.move.ignored = true;
    return {
      ...reading,
      timeOrigin: reading.timeOrigin + this.atMs,
      consoleTimesMs: reading.consoleTimesMs.map(since),
      loggedErrors: reading.loggedErrors.map((error) => ({ ...error, atMs: since(error.atMs ?? this.atMs) })),
      requests: reading.requests.map((request) => ({ ...request, atMs: since(request.atMs ?? this.atMs) })),
    };
  }
}
