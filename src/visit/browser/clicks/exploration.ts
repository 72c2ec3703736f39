import { hashOf } from '../../../model/fingerprint.js';
import { isOtherScreen } from '../../../model/url.js';
import type { Link } from '../../../model/visit.js';
import type { Control, Survey } from '../protocol.js';
import { linkKey } from '../reading/link-lists.js';
import { isRisky } from './risky-controls.js';

/** A loaded page that can be worked. Each answer is undefined once the page is gone. */
export interface Hands {
  survey(): Promise<Survey | undefined>;
  press(key: string): Promise<Survey | undefined>;
  goBack(): Promise<Survey | undefined>;
}

interface Step extends Control {
  /** The keys of the controls that reveal it, outermost first. */
  openers: string[];
}

/** A menu, its submenu, and an item in that. */
const MAX_OPENERS = 3;
const MAX_PRESSES = 100;
const MAX_LOADS = 20;
/** The same control in each row of a list is given up after it has done nothing in this many. */
const MAX_DUDS = 3;
/** By depth: what a control opens is given up after this many presses in a row that show no link, as a tree of data or a list of languages is. */
const MAX_IN_VAIN = [12, 5, 3];

/** The search of one page for what lies behind its controls. It outlasts the tabs that it is carried out in. */
export class Exploration {
  readonly links: Link[] = [];
  /** By each control that the page showed at first and that was pressed: a hash of where it led, or 0. */
  readonly yields = new Map<string, number>();
  /** How many controls of each kind were pressed in a row to no effect. */
  private readonly duds = new Map<string, number>();
  /** How many in a row showed no other screen: by the control beneath which they lie, or at the top by their shape. */
  private readonly inVain = new Map<string, number>();
  private readonly knownLinks = new Set<string>();
  private readonly knownControls = new Set<string>();
  private readonly steps: Step[] = [];
  private presses = 0;
  private loads = 0;

  constructor(
    private readonly url: string,
    private readonly endsAt: number,
    /** The controls to begin with, if not all. */
    private readonly chosen?: string[],
  ) {}

  get leftMs(): number {
    return this.endsAt - performance.now();
  }

  get isComplete(): boolean {
    return this.steps.every((step) => this.isGivenUp(step));
  }

  get wantsFreshPage(): boolean {
    return this.canGoOn && this.loads < MAX_LOADS;
  }

  private get canGoOn(): boolean {
    return !this.isComplete && this.presses < MAX_PRESSES && this.leftMs > 0;
  }

  /** Works a freshly loaded page until all is done, or the page is no longer what it was. */
  async work(hands: Hands): Promise<void> {
    const isFirstLoad = this.loads++ === 0;
    let view = await hands.survey();
    if (view && isFirstLoad) this.learn(view, []);
    for (let isFresh = true; view && this.canGoOn; ) {
      const step = this.steps[0] as Step;
      if (this.isGivenUp(step)) {
        this.steps.shift();
        continue;
      }
      view = await this.reveal(step, view, hands);
      if (view && shows(view, step.key)) {
        this.steps.shift();
        view = await this.take(step, hands);
        isFresh = false;
      } else if (isFresh) this.steps.shift();
      else return;
    }
  }

  private isGivenUp(step: Step): boolean {
    if (this.chosen && (this.duds.get(kindOf(step)) ?? 0) >= MAX_DUDS) return true;
    const isRow = this.chosen !== undefined && step.openers.length === 0;
    if (isRow && (this.inVain.get(`${step.shape}`) ?? 0) >= (MAX_IN_VAIN[0] as number)) return true;
    return step.openers.some((opener, depth) => (this.inVain.get(opener) ?? 0) >= (MAX_IN_VAIN[depth] as number));
  }

  /** Opens again what has closed since the step was found. */
  private async reveal({ key, openers }: Step, from: Survey, hands: Hands): Promise<Survey | undefined> {
    if (shows(from, key)) return from;
    let view: Survey | undefined = from;
    const innermost = openers.findLastIndex((opener) => shows(from, opener));
    for (const opener of innermost < 0 ? [] : openers.slice(innermost)) view &&= await hands.press(opener);
    return view;
  }

  private async take(step: Step, hands: Hands): Promise<Survey | undefined> {
    const { key, label, openers } = step;
    const [known, steps] = [this.links.length, this.steps.length];
    this.presses++;
    const view = await hands.press(key);
    if (!view) return undefined;
    this.keep(view.routes.map((url) => ({ url, kind: 'click', text: label })));
    if (!view.hasMoved) this.learn(view, [...openers, key]);
    const found = this.links.slice(known).map(({ url }) => url);
    const root = openers[0] ?? key;
    const before = this.yields.get(root) ?? 0;
    this.yields.set(root, found.length > 0 ? hashOf(`${before} ${found.join(' ')}`) : before);
    const leadsAway = found.some((url) => isOtherScreen(url, this.url));
    if (openers.length === 0)
      this.inVain.set(`${step.shape}`, leadsAway ? 0 : (this.inVain.get(`${step.shape}`) ?? 0) + 1);
    for (const opener of openers) this.inVain.set(opener, leadsAway ? 0 : (this.inVain.get(opener) ?? 0) + 1);
    const isDud = found.length === 0 && this.steps.length === steps;
    this.duds.set(kindOf(step), isDud ? (this.duds.get(kindOf(step)) ?? 0) + 1 : 0);
    return view.hasMoved ? this.ifRestored(await hands.goBack()) : view;
  }

  /** Anything new after going back belongs to the other route, which the page has failed to leave. */
  private ifRestored(view: Survey | undefined): Survey | undefined {
    if (!view || view.hasMoved) return undefined;
    const isKnown =
      view.links.every((link) => this.knownLinks.has(linkKey(link))) &&
      view.controls.every(({ key }) => this.knownControls.has(key));
    return isKnown ? view : undefined;
  }

  /** What has just appeared is tried first, while it is still there. */
  private learn({ links, controls }: Survey, openers: string[]): void {
    this.keep(links);
    const unknown = controls.filter(({ key }) => !this.knownControls.has(key));
    for (const { key } of unknown) this.knownControls.add(key);
    if (openers.length > MAX_OPENERS) return;
    const wanted = unknown.filter(({ key }) => openers.length > 0 || (this.chosen?.includes(key) ?? true));
    this.steps.unshift(...wanted.filter((one) => !isRisky(one, this.url)).map((one) => ({ ...one, openers })));
  }

  private keep(links: Link[]): void {
    for (const link of links) {
      if (!this.knownLinks.has(linkKey(link))) this.links.push(link);
      this.knownLinks.add(linkKey(link));
    }
  }
}

function kindOf({ shape, label }: Control): string {
  return `${shape} ${label}`;
}

function shows({ controls }: Survey, key: string): boolean {
  return controls.some((control) => control.key === key);
}
