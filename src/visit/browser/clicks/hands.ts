import { setTimeout as sleep } from 'node:timers/promises';
import type { Render } from '../../../model/render.js';
import { type Attempt, lastStepOf, type Step } from '../../../model/step.js';
import { namesSetting } from '../../../model/unsafe/settings.js';
import type { Failure, Visit } from '../../../model/visit.js';
import { TIMED_OUT, within } from '../../deadline.js';
import type { Exchange } from '../network/traffic.js';
import type { Sight, Wait } from '../protocol.js';
import { renderingOf } from '../reading/rendering.js';
import { validSight } from '../reading/validate.js';
import type { Workplace } from '../reading/workplace.js';
import { isQuery } from './finds.js';
import { isUnfinished, isWorthKeeping, visitAfterStep } from './observation.js';
import { recycle } from './recycling.js';

/** A step, and the page after it. A page that has frozen or crashed gives no sight. */
export interface Taken {
  attempt: Attempt<Visit>;
  sight?: Sight;
  /** The document that a search or a filter has asked for, and that may be loaded. */
  query?: string;
}

/** Among other steps, one gets little time and has its timers fired early. A replay is as patient as a second load. */
const PACES = {
  fast: { timersMs: 1000, reactionMs: 3000, loaderMs: 1000 },
  thorough: { timersMs: 2000, reactionMs: Number.POSITIVE_INFINITY, loaderMs: Number.POSITIVE_INFINITY },
};
/** The agent awaits the timers that are due within this share of a wait. */
const TIMERS_SHARE = 2 / 3;
const SCRIPT_START_MS = 50;
const POLL_MS = 200;
/** A page that does not answer in this time after its wait has hung. */
const GRACE_MS = 8000;
const PULSE_MS = 1000;
/** For a menu to open under the mouse, and a tooltip to have come. */
const HOVER_MS = 400;
const MAX_MENUS = 3;
/** As a multiple of a page's deadline. Other visits may be waiting for their turn with the session. */
const TIMEOUTS_PER_LOAD = 4;

/** Works a page that has been read and is still running. Each answer is undefined once the page is gone. */
export class Hands {
  /** The page as it was last seen. */
  sight?: Sight;
  private isOver = false;
  private readonly startedAt = performance.now();
  /** The last step asked for something and has shown nothing for it, so what the next one shows may be its work. */
  private isOwing = false;

  constructor(
    private readonly place: Workplace,
    private readonly mode: keyof typeof PACES,
  ) {}

  /** Lends hands to `work`. Each thing that they do has a deadline, and whatever goes wrong only ends the work. */
  static async lend(place: Workplace, mode: keyof typeof PACES, work: (hands: Hands) => Promise<void>): Promise<void> {
    const hands = new Hands(place, mode);
    try {
      await hands.lookAfter(() => place.interception.makeReadOnly());
      if (hands.sight) await work(hands);
    } catch {
      hands.isOver = true;
    }
    // What is still under way must not reach the tab's next page.
    if (hands.isOver) place.tab.isReusable = false;
    hands.isOver = true;
    await recycle(place);
  }

  get isSignedIn(): boolean {
    return this.place.tab.profile.settings.access.session.isSignedIn;
  }

  /** What is left should go on in another load. */
  get isOverdue(): boolean {
    return performance.now() - this.startedAt > this.timeoutMs * TIMEOUTS_PER_LOAD;
  }

  /** The tab lets no request for data out any more. */
  get isSealed(): boolean {
    return this.place.interception.reads.isSealed;
  }

  shows({ key }: Step): boolean {
    return this.sight?.controls.some((control) => control.key === key) === true;
  }

  /** Undefined if the page does not offer the step. */
  async take(step: Step): Promise<Taken | undefined> {
    const { tab, traffic, interception } = this.place;
    const before = this.sight?.reading.view;
    if (!before || this.isOver) return undefined;
    const planned = step.gesture === 'search' ? { ...step, value: step.value ?? this.sight?.word } : step;
    traffic.forget();
    interception.reads.begin(planned);
    const startedAt = Date.now();
    let taken: Step | undefined = planned;
    const working = async (): Promise<Render | undefined> => {
      taken = await this.perform(planned);
      return taken && this.awaitOutcome(before);
    };
    const render = await within(this.reactionMs + GRACE_MS, working());
    if (this.isOver) return undefined;
    const attempt = { steps: [taken ?? planned], startedAt, durationMs: Date.now() - startedAt };
    if (render === TIMED_OUT || tab.hasCrashed) return this.lose(attempt);
    const { sight } = this;
    if (!render || !sight) return undefined;
    const stops = [...sight.stops, ...interception.reads.stops];
    const effect = this.isOwing && sight.effect === 'changed' ? undefined : sight.effect;
    this.isOwing = sight.effect !== 'changed' && [...traffic.exchanges.values()].some(mayYetDraw);
    const kept = isWorthKeeping(render, before) && {
      visit: visitAfterStep(sight.reading, render, attempt.durationMs),
      before,
    };
    return {
      attempt: { ...attempt, effect, stops: stops[0] && stops, ...kept },
      sight,
      query: this.queryOf(lastStepOf(attempt), sight),
    };
  }

  goBack(): Promise<void> {
    return this.lookAfter(async () => {
      await this.place.tab.call('goBack', undefined);
      await this.rest(performance.now() + PACES.fast.reactionMs);
    });
  }

  private async lookAfter(work: () => Promise<void>): Promise<void> {
    const looking = work().then(() => this.look());
    if ((await within(this.timeoutMs + GRACE_MS, looking)) !== TIMED_OUT) return;
    this.isOver = true;
    this.sight = undefined;
  }

  /** A form's other fields are sent as they were, but the one that was changed may be a setting. */
  private queryOf(step: Step, { departsTo }: Sight): string | undefined {
    if (!departsTo || !isQuery(step)) return undefined;
    const maySave = this.isSignedIn && step.gesture !== 'search' && namesSetting(new URL(departsTo), undefined);
    return maySave ? undefined : departsTo;
  }

  private get timeoutMs(): number {
    return this.place.tab.profile.settings.options.timeout * 1000;
  }

  private get reactionMs(): number {
    return Math.min(PACES[this.mode].reactionMs, this.timeoutMs);
  }

  private async look(): Promise<Sight | undefined> {
    const answer = this.isOver ? undefined : await this.place.tab.call('look', undefined);
    this.sight = answer && validSight(answer.result);
    return this.sight;
  }

  /** A replay uses the mouse, whose clicks are trusted and reach only what a visitor could. */
  private async perform(step: Step): Promise<Step | undefined> {
    const { tab } = this.place;
    const wait = this.waitOf(Math.min(PACES.fast.reactionMs, this.reactionMs));
    const byScript = async () => (await tab.call('take', { step, byMouse: false, wait }))?.result;
    const isOnField =
      step.gesture === 'search' ||
      step.gesture === 'choose' ||
      (/^\d+ click input /.test(step.key) && step.purpose === 'filters');
    if (this.mode === 'fast' || isOnField) return byScript();
    const taken = (await tab.call('take', { step, byMouse: true, wait }))?.result;
    const aim = async () => (await tab.call('aim', undefined))?.result;
    let point = taken && (await aim());
    for (let menus = 0; point && menus <= MAX_MENUS; menus++) {
      const { x, y, over } = point;
      // What lies on top, such as a notice, a visitor would close first.
      if (over === 'cover') return (await byScript()) && taken;
      await tab.page.mouse.move(x, y);
      if (over === 'control' && step.gesture === 'hover') return taken;
      await sleep(HOVER_MS);
      point = await aim();
      if (point?.over !== 'control' || step.gesture === 'hover') continue;
      await tab.page.mouse.click(point.x, point.y);
      return taken;
    }
    return undefined;
  }

  private async awaitOutcome(before: Sight['reading']['view']): Promise<Render | undefined> {
    const { traffic, interception } = this.place;
    const endsAt = performance.now() + this.reactionMs;
    let lastChance = Number.POSITIVE_INFINITY;
    for (;;) {
      await this.rest(endsAt);
      const sight = await this.look();
      if (!sight) return undefined;
      const { view, requests } = sight.reading;
      const isStopped = this.mode === 'fast' && sight.stops.length + interception.reads.stops.length > 0;
      const isAnswered = !traffic.isLoading && !requests.some(({ outcome }) => outcome === 'pending');
      if (isAnswered) lastChance = Math.min(lastChance, performance.now() + PACES[this.mode].loaderMs);
      const isLate = performance.now() >= Math.min(endsAt, lastChance);
      const waits = isUnfinished(view, before) && !isStopped;
      if (!waits || isLate) return this.renderingOf({ ...sight.reading, ended: waits ? 'deadline' : 'settled' });
      await sleep(POLL_MS);
    }
  }

  private async rest(endsAt: number): Promise<void> {
    const { tab, traffic } = this.place;
    const leftMs = (): number => endsAt - performance.now();
    const countScripts = (): number => [...traffic.exchanges.values()].filter(({ type }) => type === 'script').length;
    for (;;) {
      const [count, wasLoading] = [countScripts(), traffic.isLoading];
      await tab.call('rest', this.waitOf(leftMs()));
      const hasWaited = await traffic.awaitScripts(leftMs());
      // A script that arrived just as the page came to rest has yet to run.
      const hasArrived = countScripts() > count || (wasLoading && !traffic.isLoading);
      if (leftMs() <= 0 || !(hasWaited || hasArrived)) return;
      await sleep(SCRIPT_START_MS);
    }
  }

  private waitOf(leftMs: number): Wait {
    const { mode, place } = this;
    const totalMs = PACES[mode].timersMs / TIMERS_SHARE;
    return { mode, leftMs, totalMs, layout: [], expectations: [], domain: place.tab.domain, afterwards: 'keep' };
  }

  private renderingOf(reading: Sight['reading']): Render {
    const { traffic, tab } = this.place;
    const { access, options, isOwn } = tab.profile.settings;
    const isBlocked = (url: string): boolean =>
      access.blocking.isBlocked(new URL(url)) || (options.external === 'block' && !isOwn(new URL(url)));
    const { render, links } = renderingOf(reading, traffic, isBlocked, () => false);
    const unseen = new Set(links.flatMap(({ url, unseen }) => (unseen ? url : [])));
    const failedAssets = render.failedAssets.filter(({ url }) => !unseen.has(url));
    return { ...render, failedAssets, throttled: traffic.throttled };
  }

  /** A page that is only slow is given up without a word. */
  private async lose(attempt: Attempt<Visit>): Promise<Taken> {
    const { tab } = this.place;
    const url = this.sight?.reading.url as string;
    this.isOver = true;
    this.sight = undefined;
    if (!tab.hasCrashed && (await tab.respondsWithin(PULSE_MS))) return { attempt };
    const failure: Failure = tab.hasCrashed
      ? { kind: 'crashed', message: "the browser's tab crashed" }
      : { kind: 'hung', message: 'it stopped responding' };
    return {
      attempt: { ...attempt, visit: { url, finalUrl: url, status: 200, redirects: [], failure, durationMs: 0 } },
    };
  }
}

/** A script that has come, or a request that is still open. */
function mayYetDraw({ type, status, error }: Exchange): boolean {
  return error === undefined && (status === undefined || (type === 'script' && status < 400));
}
