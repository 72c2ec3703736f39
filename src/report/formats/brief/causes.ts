import { join } from 'node:path';
import type { Finding, PastFinding } from '../../../model/report.js';
import type { Group } from '../../helpers/groups.js';
import { clipped, tally } from '../../helpers/phrases.js';
import { type Detail, fewOf, shortened } from './fit.js';

/** One cause, by the finding of it that gives the most to go on. */
export function causeOf(group: Group, out: string, detail: Detail): object {
  const { findings, severity, fails, baseline, urls, referrers } = group;
  const example = findings.find(({ source }) => source) ?? findings[0];
  const { id, rule, cause, message, evidence, source, stack = [] } = example;
  const printed = [example, ...findings].find(({ serverOutput }) => serverOutput)?.serverOutput;
  const screenshot = pictureOf(example) ?? findings.map(pictureOf).find(Boolean);
  return {
    cause: clipped(cause, detail.maxChars),
    rule,
    severity,
    fails,
    baseline,
    projects: group.projects,
    notCompared: example.notCompared,
    id,
    message: clipped(message, 2 * detail.maxChars),
    evidence: shortened(evidence, detail),
    source: source && { file: clipped(source.file, detail.maxChars), line: source.line, column: source.column },
    serverOutput: printed && clipped(printed, 2 * detail.maxChars),
    changedAnswer: shortened(example.changedAnswer, detail),
    stack: fewOf(stack, detail),
    steps: example.steps?.map((step) => clipped(step, detail.maxChars)),
    urlCount: urls.length,
    urls: fewOf([...new Set([...(example.pages ?? [example.url]), ...urls])], detail),
    referrers: fewOf(referrers, { ...detail, maxItems: 2 }),
    screenshot: screenshot && join(out, screenshot),
  };
}

function pictureOf({ screenshot, referrerScreenshot }: Finding): string | undefined {
  return screenshot ?? referrerScreenshot;
}

/** What there was no room for: how many findings of each severity and rule. */
export function restOf(groups: Group[]): object | undefined {
  if (groups.length === 0) return undefined;
  const names = groups.flatMap(({ findings }) => findings.map(({ severity, rule }) => `${severity} ${rule}`));
  return { causes: groups.length, findings: Object.fromEntries(tally(names)) };
}

export function fewPast(findings: (PastFinding & { reason?: string })[], detail: Detail): unknown {
  const few = findings.slice(0, detail.maxItems).map(({ rule, url, reason }) => ({ rule, url, reason }));
  return few.length > 0 ? shortened(few, detail) : undefined;
}
