import type { Visit } from '../../../model/visit.js';
import type { Problem, RuleInfo } from '../../rule.js';

export const brokenInApp: RuleInfo<'broken-in-app'> = {
  id: 'broken-in-app',
  severity: 'error',
  help: 'The page loads well, but breaks when a visitor reaches it by a link inside the application.',
  needsBrowser: true,
};

/** What a rule found on the page when it was reached by a link, from a fresh start. */
export function inAppProblem(
  { rule, message, cause, evidence, requests }: Problem & { rule: string },
  { move }: Visit,
): Problem {
  const from = move?.from as string;
  return {
    message: `It loads well, but not when reached by its link on ${from.replace(/^\w+:\/\/[^/]*/, '')}: ${message}`,
    cause: `inside the app, ${cause}`,
    evidence: { rule, ...evidence, from },
    requests,
  };
}
