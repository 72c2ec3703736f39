import type { Step } from '../../../model/step.js';
import type { Sight } from '../protocol.js';
import type { Hands } from './hands.js';

/** Brings back the controls that a press has put away, as a visitor would. A load costs as much as a dozen presses. */
export class Undoing {
  /** By the key of a control: the step after which it was gone. */
  private readonly hiders = new Map<string, Step>();
  /** The tab that was open at first, and so did nothing. */
  private firstTab?: Step;

  note(step: Step, before: Sight, after: Sight): void {
    if (step.role === 'tab' && after.effect === 'none') this.firstTab ??= step;
    const mayToggle = step.gesture === 'click' && (step.purpose === 'navigates' || step.purpose === 'other');
    if (!mayToggle || after.hasMoved) return;
    const shown = new Set(after.controls.map(({ key }) => key));
    for (const { key } of before.controls) if (!shown.has(key)) this.hiders.set(key, step);
  }

  /** Opens again the section or the tab that had the control. Each loss gets one try. */
  async bringBack({ key }: Step, hands: Hands): Promise<void> {
    const hider = this.hiders.get(key);
    for (const [lost, step] of this.hiders) if (step === hider) this.hiders.delete(lost);
    const way = hider?.role === 'tab' ? this.firstTab : hider;
    if (way && hands.shows(way)) await hands.take(way);
  }
}
