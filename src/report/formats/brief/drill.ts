import { join } from 'node:path';
import { byEndpoint, type DrillOutcome, type DrillReport } from '../../../model/drill.js';
import { DRILL_FILE } from '../../formatter.js';
import { clipped } from '../../helpers/phrases.js';
import { inconclusiveError } from './error.js';
import { fewOf, fitted } from './fit.js';

/** The endpoints whose failure shows, with those that fail the drill first. */
export function briefOfDrill(report: DrillReport, failing: DrillOutcome[], out: string): string {
  const { startUrls, summary, complete, stopReason, faults, results, untested, notices, inconclusive } = report;
  const endpoints = byEndpoint(report);
  const causes = endpoints
    .flatMap(({ endpoint, pagesDown, results: all }) => {
      const fails = all.find(({ outcome }) => failing.includes(outcome));
      const shown = all.filter(({ outcome }) => outcome !== 'unaffected');
      const example = fails ?? shown[0];
      return example ? { endpoint, pagesDown, example, fails: fails !== undefined, shown: [example, ...shown] } : [];
    })
    .sort((a, b) => Number(b.fails) - Number(a.fails));
  const verdict = causes[0]?.fails ? 'failed' : inconclusive ? 'inconclusive' : 'passed';
  const counts = { endpoints: endpoints.length, trials: results.length, untested: untested.length };
  return fitted(causes.length, causes.length, (count, detail) => ({
    verdict: stopReason === 'interrupted' ? 'interrupted' : verdict,
    error: verdict === 'inconclusive' ? inconclusiveError(inconclusive) : undefined,
    startUrls: fewOf(startUrls, detail),
    counts: summary,
    coverage: { complete, stopReason, faults, ...counts },
    notices: fewOf(notices, detail),
    causes: causes.slice(0, count).map(({ endpoint, pagesDown, example, fails, shown }) => ({
      cause: clipped(endpoint, detail.maxChars),
      outcome: example.outcome,
      fails,
      message: clipped(example.detail, detail.maxChars),
      evidence: { fault: example.fault, flaggedBy: example.flaggedBy },
      urlCount: pagesDown,
      urls: fewOf([...new Set(shown.map(({ page }) => page))], detail),
      screenshot: example.screenshot ? join(out, example.screenshot) : undefined,
    })),
    more: count < causes.length ? { causes: causes.length - count } : undefined,
    report: join(out, DRILL_FILE),
  }));
}
