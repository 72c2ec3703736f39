import { join } from 'node:path';
import type { Audited } from '../../../audit/audited.js';
import { verdictOf } from '../../../model/gate.js';
import { isStatusOnly } from '../../../model/report.js';
import { type FormatSettings, REPORT_FILE } from '../../formatter.js';
import { groupsOf, isKnown } from '../../helpers/groups.js';
import { tally } from '../../helpers/phrases.js';
import { causeOf, fewPast, restOf } from './causes.js';
import { inconclusiveError } from './error.js';
import { fewOf, fitted } from './fit.js';

/** What a script or a coding agent needs of a crawl, in a few KB of JSON. */
export function* brief(audited: Audited, { out }: FormatSettings): Iterable<string> {
  const { report, options } = audited;
  const { summary, baseline, notices, startUrls } = report;
  const verdict = verdictOf(report, options.failOn);
  const groups = groupsOf(audited);
  const coverage = coverageOf(report);
  const failing = groups.filter(({ fails }) => fails).length;
  const wanted = failing || groups.filter((group) => group.severity !== 'info' && !isKnown(group)).length;
  yield fitted(groups.length, wanted, (count, detail) => ({
    verdict: report.stopReason === 'interrupted' ? 'interrupted' : verdict,
    error: verdict === 'inconclusive' ? inconclusiveError(summary.inconclusive) : undefined,
    startUrls: fewOf(startUrls, detail),
    counts: { errors: summary.errors, warnings: summary.warnings, infos: summary.infos, ignored: summary.ignored },
    baseline: baseline && {
      new: baseline.new,
      known: baseline.known,
      fixed: baseline.fixed.length,
      notCompared: baseline.notCompared.length,
    },
    coverage,
    notices: fewOf(notices, { ...detail, maxItems: detail.maxItems + 2 }),
    causes: groups.slice(0, count).map((group) => causeOf(group, out, detail)),
    more: restOf(groups.slice(count)),
    fixed: fewPast(baseline?.fixed ?? [], detail),
    report: join(out, REPORT_FILE),
  }));
}

function coverageOf({ complete, stopReason, summary, pages, skipped }: Audited['report']): object {
  return {
    complete,
    stopReason,
    rendered: summary.rendered,
    pages: summary.pages,
    statusOnly: pages.filter(isStatusOnly).length,
    unverified: pages.filter(({ classification }) => classification === 'unverified').length,
    resources: summary.resources,
    external: summary.external,
    skipped: Object.fromEntries(tally(skipped.map(({ reason }) => reason))),
  };
}
