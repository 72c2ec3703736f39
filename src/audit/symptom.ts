import type { Visit } from '../model/visit.js';
import type { AuditOptions } from '../options/schema.js';
import { faultIn } from './fault.js';
import { judge } from './pages/judge.js';
import { UNKNOWN_SITE } from './pages/site.js';

/** What looks wrong with one load, in a sentence, for those who watch a crawl before it has a verdict. */
export function symptomOf(visit: Visit, options: AuditOptions): string | undefined {
  const fault = faultIn(visit, true);
  if (fault) return `It ${fault.phrase}.`;
  return judge(visit, UNKNOWN_SITE, options).find(({ isFault }) => isFault)?.message;
}
