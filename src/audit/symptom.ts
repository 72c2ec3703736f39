import type { Visit } from '../model/visit.js';
import type { AuditOptions } from '../options/schema.js';
import { judge } from './page/decide/judge.js';
import { NO_NORMS } from './page/norms/index.js';
import { faultIn } from './site/links/response-fault.js';

/** What looks wrong with one load, in a sentence, for those who watch a crawl before it has a verdict. */
export function symptomOf(visit: Visit, options: AuditOptions): string | undefined {
  const fault = faultIn(visit, true);
  if (fault) return `It ${fault.phrase}.`;
  return judge(visit, NO_NORMS, options).find(({ isError }) => isError)?.message;
}
