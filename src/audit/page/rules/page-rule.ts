import type { RuleId } from '../../../model/rule-ids.js';
import type { Obstacle } from '../../../model/view.js';
import type { Visit } from '../../../model/visit.js';
import { plural } from '../../../text/plural.js';
import type { Problem, RuleInfo } from '../../rule.js';
import type { Assessed, Diagnosis } from '../decide/assess.js';
import type { Verdict } from '../decide/blame.js';
import type { Damage } from '../measure/damage.js';

export interface PageRule<Id extends RuleId = RuleId> extends RuleInfo<Id> {
  /** It says why a page is broken. Only the first such rule that fires is reported, so that one fault is one finding. */
  isDiagnosis?: boolean;
  check?(page: Assessed): Problem[];
  /** For a page that could not be read, or an answer that was no page. */
  checkUnread?(visit: Visit): Problem[];
}

/** The problem of a page whose damage is of one of these kinds. What is only inferred from a request is `failed-request`'s. */
export function damageProblems({ diagnosis }: Assessed, ...kinds: Damage['kind'][]): Problem[] {
  if (!diagnosis || !kinds.includes(diagnosis.damage.kind)) return [];
  const { fault, damage, signals } = diagnosis;
  if (fault?.request && !signals.includes('wholePageFailure')) return [];
  const after = fault ? `, after ${fault.cause}${othersIn(diagnosis, ' and ')}` : '';
  return [problemOf(diagnosis, `${damage.sentence ?? `The page ${damage.seen}`}${after}.`)];
}

export function problemOf(diagnosis: Diagnosis, message: string): Problem {
  const { fault, damage, others, row } = diagnosis;
  const faults = [fault ?? [], others].flat();
  return {
    message,
    cause: (fault ?? damage).cause,
    // With a script or data withheld, nobody can tell whether the page would have worked.
    severity: row.result === 'doubtful' || fault?.kind === 'withheld' ? 'warning' : undefined,
    evidence: { ...damage.evidence, ...fault?.evidence, otherFaults: others[0] && others.map(({ cause }) => cause) },
    requests: faults.flatMap(({ requests = [] }) => requests),
    pointer: damage.pointer,
    ...decisionOf(diagnosis),
  };
}

/** Such as ` and 2 other faults`. */
export function othersIn({ fault, others }: Diagnosis, lead: string): string {
  const causes = new Set([fault, ...others].map((one) => one?.cause));
  return causes.size > 1 ? lead + plural(causes.size - 1, 'other fault') : '';
}

/** The problem of a page that has this obstacle and is not broken in a worse way. */
export function obstacleProblems(
  { view, diagnosis, visit }: Assessed,
  kind: Obstacle['kind'],
  describe: (obstacle: Obstacle) => Pick<Problem, 'message' | 'cause'>,
): Problem[] {
  // A request for consent that the crawl has dismissed may have left its backdrop or its lock.
  const obstacle = diagnosis || visit.doc?.consent ? undefined : view.obstacles?.find((one) => one.kind === kind);
  return obstacle ? [{ ...describe(obstacle), key: kind, evidence: { obstacle }, harmlessFault: 'fails-if-new' }] : [];
}

export function decisionOf({ signals, row }: Verdict): Pick<Problem, 'signals' | 'row'> {
  return { signals, row: row.name };
}
