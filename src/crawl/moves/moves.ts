import type { Suspicion } from '../../model/follow-up.js';
import type { AppOrder } from '../../model/move.js';
import type { Outcome, Visit } from '../../model/visit.js';
import type { HttpClient } from '../../visit/http/client.js';
import type { Deferred, Examined, Examiner, Subject } from '../examiner.js';
import type { CrawlPolicy } from '../politeness/policy.js';
import { requestsOf, showsSame, troublesOf } from './likeness.js';
import { shellOf } from './shell.js';
import { Kind, Trust } from './trust.js';

interface Parts {
  examiner: Examiner;
  client: HttpClient;
  policy: CrawlPolicy;
}

/** A page, and what the frontier knows of it. */
export interface Lead extends Subject {
  template: string;
  /** The URL of a page that links to it. */
  referrer?: string;
}

/** First looks under `--navigate auto`. A move is kept only if nothing is odd about it; every other page is loaded. */
export class Moves {
  private readonly trust = new Trust();

  constructor(private readonly parts: Parts) {}

  /** The URLs that were only moved to and have to be loaded after all, each once. */
  takeDoubted(): string[] {
    return this.trust.doubted.splice(0);
  }

  /** What every page asks for as the application starts shows when two kinds of page have been loaded. */
  noteStart({ first, second }: Examined): void {
    this.trust.noteLoad(new Kind(), first, !second);
  }

  async examine(page: Lead): Promise<Examined | Deferred> {
    const { trust, parts } = this;
    const { examiner } = parts;
    const { judge } = examiner;
    const kind = trust.kindOf(page.template);
    const shell = kind && (await this.shellAt(page.url));
    if (!kind || !shell) return examiner.examineOrDefer(page);
    const plan = trust.planFor(kind, page.url, shell);
    const by = plan.look === 'load' ? undefined : plan.by;
    if (plan.look === 'check') kind.isChecking = true;
    try {
      const seen = await examiner.firstLook(page, { shell, by });
      const moved = seen.visit.move && seen;
      const suspicion = moved && judge.suspicionOf(moved.visit);
      if (by && moved && plan.look === 'move' && !suspicion && trust.accepts(kind, moved.visit, by)) {
        kind.unchecked.push(page.url);
        return examiner.examine(page, moved);
      }
      const loaded = moved ? await examiner.firstLook(page, { shell }) : seen;
      const examined = await (moved ? examiner.examine(page, loaded) : examiner.examineOrDefer(page, loaded));
      const isHealthy = 'first' in examined && !examined.second && loaded.visit.render !== undefined;
      trust.noteLoad(kind, loaded.visit, isHealthy);
      if (!by || !moved || !('first' in examined)) return examined;
      const result = this.compare(moved, loaded);
      if (result === 'same') examined.first.wasSameInApp = true;
      if (result === 'same' && plan.look === 'check') kind.movesAsk = requestsOf(moved.visit).size > 0;
      // A move that looked well on a page that loads broken would hide the next such page.
      if (isHealthy ? plan.look === 'check' || result === 'different' : examined.isSuspect && !suspicion) {
        trust.noteCheck(kind, by, isHealthy ? result : 'different');
      }
      const mayBeBroken = suspicion || (result === 'different' && !moved.visit.move?.ignored);
      return isHealthy && mayBeBroken ? await this.withInApp(page, examined, moved.visit, suspicion) : examined;
    } finally {
      if (plan.look === 'check') kind.isChecking = false;
    }
  }

  /** Follows a real link to the page from a fresh start, to see whether visitors meet what the move met. */
  async withInApp(
    page: Omit<Lead, 'template'>,
    examined: Examined,
    moved: Visit,
    suspicion: Suspicion = {},
  ): Promise<Examined> {
    const { examiner } = this.parts;
    const { judge } = examiner;
    for (const from of new Set([moved.move?.from, page.referrer])) {
      const shell = from && (await this.shellAt(from));
      if (!from || !shell) continue;
      const app: AppOrder = { shell, by: 'link', from };
      const { visit, before, screenshot } = await examiner.loadAgain(
        page,
        moved,
        { ...suspicion, experiment: undefined },
        { app },
      );
      // What the page before had wrong with it may still be on the screen.
      if (!before || judge.suspicionOf(before) || !(visit.render || visit.failure) || visit.move?.ignored) continue;
      if (troublesOf(before).some((trouble) => !troublesOf(examined.first).includes(trouble))) continue;
      const isShown = suspicion.pointer !== undefined || judge.suspicionOf(visit) !== undefined;
      const first: Visit = { ...examined.first, inApp: [moved, visit] };
      return { ...examined, first, screenshot: (isShown && screenshot) || examined.screenshot };
    }
    return examined;
  }

  private compare(moved: Outcome, loaded: Outcome): 'same' | 'different' | 'in-vain' {
    const { move, render, failure } = moved.visit;
    if (!render) return move?.ignored || failure ? 'different' : 'in-vain';
    if (!showsSame(moved, loaded)) return 'different';
    if (move?.ignored) return 'in-vain';
    return this.trust.asksSame(moved.visit, loaded.visit) ? 'same' : 'different';
  }

  /** A URL that holds a secret is known here only in its masked form. */
  private async shellAt(url: string): Promise<string | undefined> {
    const { client, policy } = this.parts;
    return policy.secrets.addressOf(url) === url ? shellOf(url, client, policy) : undefined;
  }
}
