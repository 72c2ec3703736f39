import { suspicionOf, throttlingOf } from '../audit/index.js';
import { expectationsFor } from '../audit/page/index.js';
import { Examiner, type Judge } from '../crawl/examiner.js';
import type { Options } from '../options/schema.js';
import type { Visitor } from '../visit/visitor.js';
import type { Connection } from './connect.js';
import type { ServerLog } from './server-output/log.js';

/** An examiner that asks the audit which visits deserve a second load. */
export function createExaminer(
  visitor: Visitor,
  { client, policy }: Connection,
  options: Options,
  serverLog?: ServerLog,
): Examiner {
  const judge: Judge = {
    suspicionOf: (visit) => suspicionOf(visit, options),
    throttlingOf: (visit) => throttlingOf(visit, options),
    expectationsFor: (url) => expectationsFor(url, options),
  };
  return new Examiner(visitor, client, policy, judge, options, serverLog?.noteLoad.bind(serverLog));
}
