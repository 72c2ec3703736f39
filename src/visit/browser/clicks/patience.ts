import type { ControlTally } from '../../../model/control-counts.js';
import { lastStepOf, type Purpose, type Step } from '../../../model/step.js';
import type { VisitRequest } from '../../visitor.js';

/** A control that is yet to be pressed. */
export interface Plan {
  /** The steps that reveal the control, outermost first, and then its own. */
  steps: Step[];
  shape: number;
  isInformal?: boolean;
}

/** What came of a press. */
interface Result {
  /** It showed another screen, or broke something. */
  isNews: boolean;
  hasFoundLinks: boolean;
  hasOpened: boolean;
}

/** The same control in each row of a list is given up after it has done nothing in this many. */
const MAX_DUDS = { labelled: 2, icons: 4 };
/** Controls of one shape are given up after this many presses in a row that show no other screen, and break nothing. */
const MAX_OF_SHAPE: Record<Purpose, number> = { navigates: 12, other: 12, pages: 4, filters: 4, commits: 6 };
/** The same for those outside a menu that only a cursor or a listener gives away: of one shape, and of all. */
const MAX_INFORMAL = { ofShape: 3, ofPage: 8 };
const INFORMAL = 'informal';
/** By depth, the same for what a control opens, such as a tree of data or a list of languages. */
const MAX_IN_VAIN = [12, 5, 3];
/** What a load costs, against a page's allowance. */
const PRESSES_PER_LOAD = 8;
/** Entries of a submenu get this many loads in a row that bring no news. Such a menu is a panel of settings. */
const MAX_MENU_LOADS = 3;

/** Says when to give a page's controls up. It only counts, so a busy machine presses the same ones. */
export class Patience {
  /** How many controls of each kind were pressed in a row to no effect. */
  private readonly duds = new Map<string, number>();
  /** How many in a row showed no other screen: by the control beneath which they lie, by their shape and by their purpose. */
  private readonly inVain = new Map<string, number>();
  private readonly allowance: number;
  private spareLoads: number;
  private menuLoads = 0;
  private hadNews = false;

  constructor(private readonly order: Pick<VisitRequest, 'presses' | 'allowance'>) {
    this.allowance = order.allowance ?? Number.POSITIVE_INFINITY;
    this.spareLoads = Math.floor(this.allowance / PRESSES_PER_LOAD);
  }

  /** Undefined while the control is worth a press. */
  whyGivenUp(plan: Plan): keyof ControlTally | undefined {
    if (this.isLikeOthers(plan)) return 'repeat';
    const { purpose } = lastStepOf(plan);
    const limit = purpose === 'other' ? this.allowance : this.allowance / 2;
    return purpose !== 'navigates' && this.countOf(purpose) >= limit ? 'presses' : undefined;
  }

  /** A page's own buttons always get one, and so does what follows a press that had news. */
  grantsLoadFor(plan: Plan): boolean {
    if (this.hadNews || (plan.steps.length === 1 && !plan.isInformal)) return true;
    return (lastStepOf(plan).purpose === 'navigates' && this.menuLoads++ < MAX_MENU_LOADS) || this.spareLoads-- > 0;
  }

  note(plan: Plan, { isNews, hasFoundLinks, hasOpened }: Result): void {
    const { purpose } = lastStepOf(plan);
    this.hadNews = isNews;
    if (isNews) this.menuLoads = 0;
    // A branch that only holds further branches is on the way to their links.
    if (isNews || !hasOpened || purpose !== 'navigates') {
      const openers = plan.steps.slice(0, -1).map(({ key }) => key);
      for (const counter of [shapeOf(plan), purpose, ...openers, ...(plan.isInformal ? [INFORMAL] : [])])
        this.inVain.set(counter, isNews ? 0 : this.countOf(counter) + 1);
    }
    this.duds.set(kindOf(plan), hasFoundLinks || hasOpened ? 0 : (this.duds.get(kindOf(plan)) ?? 0) + 1);
  }

  private isLikeOthers(plan: Plan): boolean {
    if (!this.order.presses || isRepeat(plan)) return false;
    const { purpose, label } = lastStepOf(plan);
    if (purpose !== 'navigates' && (this.duds.get(kindOf(plan)) ?? 0) >= MAX_DUDS[label ? 'labelled' : 'icons'])
      return true;
    if (this.countOf(shapeOf(plan)) >= (plan.isInformal ? MAX_INFORMAL.ofShape : MAX_OF_SHAPE[purpose])) return true;
    if (plan.isInformal && this.countOf(INFORMAL) >= MAX_INFORMAL.ofPage) return true;
    const limitAt = (depth: number): number => MAX_IN_VAIN[depth] ?? (MAX_IN_VAIN.at(-1) as number);
    return plan.steps.slice(0, -1).some(({ key }, depth) => this.countOf(key) >= limitAt(depth));
  }

  private countOf(counter: string): number {
    return this.inVain.get(counter) ?? 0;
  }
}

/** It presses the same control once more. */
export function isRepeat({ steps }: Plan): boolean {
  return steps.at(-2)?.key === steps.at(-1)?.key;
}

function shapeOf(plan: Plan): string {
  return `${plan.shape} ${lastStepOf(plan).purpose}`;
}

function kindOf(plan: Plan): string {
  const { label, gesture, value } = lastStepOf(plan);
  return `${plan.shape} ${label} ${gesture === 'choose' ? value : ''}`;
}
