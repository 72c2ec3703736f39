import type { Severity } from '../model/report.js';
import type { RuleId } from '../model/rule-ids.js';
import type { Pointer } from '../model/view.js';
import type { Standing } from './page/norms/past.js';

/** What every rule says of itself. Its id is its file's name. */
export interface RuleInfo<Id extends RuleId = RuleId> {
  id: Id;
  severity: Severity;
  /** One sentence: when it fires. */
  help: string;
  /** It cannot be applied to a crawl made with --no-render. */
  needsBrowser?: boolean;
}

/** What a rule concluded, before the audit adds an id, referrers and impact and so makes it a finding. */
export interface Problem {
  message: string;
  /** A readable phrase, equal for problems with one root cause. It names the site's own URLs by path alone. */
  cause: string;
  evidence: Record<string, unknown>;
  /** Set where this case is milder than the rule's default, as a third party's failure is. */
  severity?: Severity;
  /** Tells apart several problems of one rule at one URL. It is the same on every run, host and port. */
  key?: string;
  /** The requests or assets that failed, for `ignore` entries to match. */
  requests?: string[];
  /** What a screenshot should point at. */
  pointer?: Pointer;
  /** For a problem that the table decided: what was measured, and the name of the row. */
  signals?: string[];
  row?: string;
  /** It is about a request that the site's own endpoint could not serve. */
  isBreakdown?: boolean;
  /** Both loads of the page had it. */
  isSeenTwice?: boolean;
  /** Set for a fault that did no damage. */
  harmlessFault?: HarmlessFault;
  standing?: Standing;
}

/** The site's own fault is an error where the baseline did not have it. Another's, or one with an excuse, never is. */
export type HarmlessFault = 'fails-if-new' | 'never-fails';

export function failsIfNewWhen(isOwnFault: boolean): HarmlessFault {
  return isOwnFault ? 'fails-if-new' : 'never-fails';
}

/** A problem, with the rule that raised it and the target that it is about. */
export interface PageProblem extends Problem {
  rule: string;
  targetId: number;
}
