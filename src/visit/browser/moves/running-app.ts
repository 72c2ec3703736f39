import { contentOf } from '../../../model/content/content.js';
import type { Visit } from '../../../model/visit.js';
import type { VisitRequest } from '../../visitor.js';
import type { MoveOrder, Reading } from '../protocol.js';
import type { Tab } from '../tabs/tab.js';

/** An application's memory and caches grow with every route, and only a load shows whether it still starts. */
const MAX_MOVES = 50;
/** One that no visit wants would go on polling its server. */
const MAX_IDLE_MS = 5000;

/** A move that can be made, with what the page before it showed. */
export interface Step extends MoveOrder {
  from: string;
  shown: number;
  noindex: boolean;
}

interface Running extends Pick<Step, 'from' | 'shown' | 'noindex' | 'timeOrigin'> {
  shell: string;
  timer: NodeJS.Timeout;
}

/** The application that a tab has left running after a visit, so that the next visit can move inside it. */
export class RunningApp {
  private running?: Running;
  private moves = 0;

  constructor(
    private readonly tab: Tab,
    private readonly stopPage: () => void,
  ) {}

  /** How to reach the page without a load. If there is no way, the application is stopped. */
  take({ url, app }: VisitRequest): Step | undefined {
    const { running } = this;
    if (!app?.by || running?.shell !== app.shell || running.from === url || this.moves >= MAX_MOVES) {
      this.stop();
      return undefined;
    }
    const { shell, timer, ...before } = running;
    clearTimeout(timer);
    this.running = undefined;
    this.moves++;
    return { ...before, url, by: app.by, needsOwnLink: app.from !== undefined };
  }

  /** False if the page is no place to move on from, and has to be stopped. */
  keep(
    { app }: VisitRequest,
    { doc, render, failure, finalUrl, move }: Visit,
    reading: Reading,
    noindex: boolean,
  ): boolean {
    if (!move) this.moves = 0;
    if (!app || !doc || !render || failure || move?.ignored || render.ended === 'deadline') return false;
    const { isEmpty, loader } = contentOf(render.view);
    if (isEmpty || loader || render.view.screen || this.tab.page.isClosed()) return false;
    const timer = setTimeout(() => this.stop(), MAX_IDLE_MS).unref();
    const { timeOrigin } = reading;
    this.running = { shell: app.shell, from: finalUrl, shown: doc.fingerprint.hash, noindex, timeOrigin, timer };
    return true;
  }

  private stop(): void {
    if (!this.running) return;
    clearTimeout(this.running.timer);
    this.running = undefined;
    this.stopPage();
  }
}
