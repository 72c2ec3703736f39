import { hashOf, similarity } from '../../../model/content/fingerprint.js';
import { addTo, type ControlTally } from '../../../model/control-counts.js';
import type { Render } from '../../../model/render.js';
import { lastStepOf, PURPOSES, type Step, type Trial } from '../../../model/step.js';
import { isOtherScreen } from '../../../model/url/url.js';
import type { Visit } from '../../../model/visit.js';
import type { VisitRequest } from '../../visitor.js';
import type { Control, Sight } from '../protocol.js';
import { Finds } from './finds.js';
import type { Hands } from './hands.js';
import { isRepeat, Patience, type Plan } from './patience.js';
import { isDestructive, stepFor } from './purposes.js';
import { Undoing } from './undoing.js';

/** A menu, its submenu, and an item in that. A tree goes deeper. */
const MAX_OPENERS = { navigates: 5, other: 3 };
const MAX_PRESSES = 100;
const MAX_LOADS = 20;
/** "More" and "next" are pressed this often in a row. */
const MAX_TURNS = 3;
/** A page that has gone back is itself again if this much of its text is. */
const RESTORED_SHARE = 0.6;

/** The trial of one page's controls, in as many loads as it takes. */
export class Exploration {
  loads = 0;
  readonly finds: Finds;
  readonly trials: Trial<Visit>[] = [];
  /** The trials that sent a form, with the address that it asked for. */
  readonly queries = new Map<Trial<Visit>, string>();
  /** By each control that the page showed at first and that was pressed: a hash of where it led, or 0. */
  readonly yields = new Map<string, number>();
  private readonly counted: ControlTally = {};
  private readonly patience: Patience;
  private readonly knownControls = new Set<string>();
  private readonly plans: Plan[] = [];
  private undoing = new Undoing();
  /** The page has its own address again, and still shows another screen. Only its tabs and menus are the same. */
  private isAstray = false;
  private presses = 0;

  constructor(
    private readonly url: string,
    private readonly order: Pick<VisitRequest, 'presses' | 'familiar' | 'allowance'>,
  ) {
    this.finds = new Finds(url);
    this.patience = new Patience(order);
  }

  get isComplete(): boolean {
    return this.plans.every((plan) => this.isGivenUp(plan));
  }

  get wantsFreshPage(): boolean {
    return this.canGoOn && this.loads < MAX_LOADS;
  }

  get tally(): ControlTally {
    const tally = { ...this.counted };
    const limit = this.presses >= MAX_PRESSES ? 'presses' : this.loads >= MAX_LOADS ? 'loads' : 'gone';
    for (const plan of this.plans.filter((one) => !isRepeat(one)))
      addTo(tally, this.patience.whyGivenUp(plan) ?? limit);
    return tally;
  }

  private get canGoOn(): boolean {
    return !this.isComplete && this.presses < MAX_PRESSES;
  }

  /** Works a freshly loaded page until all is done, or the page is no longer what it was. */
  async work(hands: Hands): Promise<void> {
    const start = hands.sight as Sight;
    if (this.loads++ === 0) this.begin(start, hands.isSignedIn);
    this.undoing = new Undoing();
    this.isAstray = false;
    for (let isFresh = true; hands.sight && this.canGoOn && (isFresh || !hands.isOverdue); ) {
      const plan = this.next(hands, isFresh);
      const presses = this.presses;
      let outcome = this.patience.whyGivenUp(plan);
      if (!outcome && (this.isBarred(plan, hands) || !(await this.reveal(plan, hands)))) {
        if (!isFresh && this.patience.grantsLoadFor(plan)) return;
        outcome = isFresh ? 'gone' : 'loads';
      }
      this.plans.splice(this.plans.indexOf(plan), 1);
      outcome ??= (await this.take(plan, hands)) ? 'pressed' : 'gone';
      if (!isRepeat(plan)) addTo(this.counted, outcome);
      isFresh &&= this.presses === presses;
      if (hands.sight?.hasMoved && this.canGoOn && !(await this.goesBack(start, hands))) return;
    }
  }

  private begin(start: Sight, isSignedIn: boolean): void {
    this.finds.keep(start.reading.links);
    this.learn(start, [], isSignedIn);
    addTo(this.counted, 'gone', (this.order.presses ?? []).filter((key) => !this.knownControls.has(key)).length);
  }

  /** A load costs many presses, so what the page still offers goes before what it has lost. */
  private next(hands: Hands, isFresh: boolean): Plan {
    const first = this.plans[0] as Plan;
    const isAtHand = ({ steps }: Plan): boolean => steps.some((step) => hands.shows(step));
    if (isFresh || this.isGivenUp(first) || isAtHand(first)) return first;
    const seals = (plan: Plan): boolean => lastStepOf(plan).purpose === 'commits';
    return this.plans.find((plan) => isAtHand(plan) && seals(plan) === hands.isSealed) ?? first;
  }

  private isBarred(plan: Plan, hands: Hands): boolean {
    const { purpose, role } = lastStepOf(plan);
    return hands.isSealed ? purpose !== 'commits' : this.isAstray && purpose !== 'navigates' && role !== 'tab';
  }

  private isGivenUp(plan: Plan): boolean {
    return this.patience.whyGivenUp(plan) !== undefined;
  }

  /** Opens again what has closed since the control was found. */
  private async reveal({ steps }: Plan, hands: Hands): Promise<boolean> {
    if (!steps.some((step) => hands.shows(step))) await this.undoing.bringBack(steps[0] as Step, hands);
    const innermost = steps.findLastIndex((step) => hands.shows(step));
    for (const opener of innermost < 0 ? [] : steps.slice(innermost, -1)) await hands.take(opener);
    return hands.shows(lastStepOf({ steps }));
  }

  private async take(plan: Plan, hands: Hands): Promise<boolean> {
    this.presses++;
    const before = hands.sight as Sight;
    const { attempt, sight, query } = (await hands.take(lastStepOf(plan))) ?? {};
    if (!attempt) return false;
    const step = lastStepOf(attempt);
    const trial = { ...attempt, steps: [...plan.steps.slice(0, -1), step] };
    this.trials.push(trial);
    if (!sight) return true;
    if (query) this.queries.set(trial, query);
    this.undoing.note(step, before, sight);
    const planned = this.plans.length;
    const found = this.finds.after(step, before, sight);
    if (!sight.hasMoved) this.learn(sight, trial.steps, hands.isSignedIn);
    this.note(plan, found, this.plans.length > planned, attempt.visit?.render);
    const turns = trial.steps.filter(({ key }) => key === step.key).length;
    if (step.purpose === 'pages' && sight.effect === 'changed' && turns < MAX_TURNS && hands.shows(step))
      this.plans.unshift({ ...plan, steps: [...trial.steps, step] });
    return true;
  }

  private note(plan: Plan, found: string[], hasOpened: boolean, render?: Render): void {
    const root = (plan.steps[0] as Step).key;
    const before = this.yields.get(root) ?? 0;
    this.yields.set(root, found.length > 0 ? hashOf(`${before} ${found.join(' ')}`) : before);
    const hasThrown = Boolean(render?.exceptions[0] ?? render?.loggedErrors?.[0]);
    const hasLed = lastStepOf(plan).purpose !== 'filters' && found.some((url) => isOtherScreen(url, this.url));
    this.patience.note(plan, { isNews: hasThrown || hasLed, hasFoundLinks: found.length > 0, hasOpened });
  }

  /** False if the page has failed to leave the other address. */
  private async goesBack(start: Sight, hands: Hands): Promise<boolean> {
    const hasLeft = isOtherScreen((hands.sight as Sight).reading.url, start.reading.url);
    await hands.goBack();
    const { sight } = hands;
    if (!sight || sight.hasMoved) return false;
    // A list may stay as it was sorted or filtered, and has its controls all the same.
    if (!hasLeft) return true;
    const { links, doc } = sight.reading;
    if (this.finds.knowsAll(links) && sight.controls.every(({ key }) => this.knownControls.has(key))) return true;
    this.isAstray = similarity(doc.fingerprint, start.reading.doc.fingerprint) < RESTORED_SHARE;
    if (!this.isAstray) return true;
    // These are the other screen's, and its relative links would lead from the wrong address.
    this.finds.pass(links);
    for (const { key } of sight.controls) this.knownControls.add(key);
    return true;
  }

  /** What has just appeared is tried first, while it is still there. What acts comes last, as it seals the tab. */
  private learn({ controls }: Sight, openers: Step[], isSignedIn: boolean): void {
    const opener = openers.at(-1);
    const unknown = controls.filter(({ key }) => !this.knownControls.has(key));
    for (const { key } of unknown) this.knownControls.add(key);
    // The option that was chosen at first is no news, nor is the same menu in another language.
    const isTranslated = unknown.some(({ inLayout, isRelabelled }) => inLayout && isRelabelled);
    const isNews = ({ gesture, isRelabelled }: Control): boolean =>
      !(isRelabelled && (gesture === 'choose' || isTranslated));
    const wanted = unknown.filter((one) => (opener ? isNews(one) : (this.order.presses?.includes(one.key) ?? true)));
    if (this.order.familiar?.includes(openers[0]?.key as string)) {
      addTo(this.counted, 'repeat', wanted.length);
      return;
    }
    const harmless = wanted.filter((control) => !isDestructive(control, this.url));
    addTo(this.counted, 'destructive', wanted.length - harmless.length);
    const placeOf = (plan: Plan): number => this.order.presses?.indexOf(lastStepOf(plan).key) ?? 0;
    const plans = harmless
      .map((control): Plan => {
        const step = stepFor(control, isSignedIn, opener);
        return {
          steps: [...openers, step],
          shape: control.shape,
          isInformal: control.isInformal && step.purpose !== 'navigates',
        };
      })
      .filter((plan) => openers.length <= MAX_OPENERS[lastStepOf(plan).purpose === 'navigates' ? 'navigates' : 'other'])
      .sort(
        (a, b) =>
          PURPOSES.indexOf(lastStepOf(a).purpose) - PURPOSES.indexOf(lastStepOf(b).purpose) || placeOf(a) - placeOf(b),
      );
    addTo(this.counted, 'depth', harmless.length - plans.length);
    const canWait = (plan: Plan): boolean => lastStepOf(plan).purpose === 'commits' && opener?.purpose !== 'commits';
    this.plans.unshift(...plans.filter((plan) => !canWait(plan)));
    this.plans.push(...plans.filter(canWait));
  }
}
