import { createHash } from 'node:crypto';
import { urlMatcher } from '../../model/patterns.js';
import type { Cause, Finding, Severity } from '../../model/report.js';
import type { RuleId } from '../../model/rule-ids.js';
import type { AuditOptions } from '../../options/schema.js';
import { RULES } from '../rules.js';
import type { CrawledSite, TargetProblem } from '../site/crawled-site.js';
import { compareText } from '../site/entries.js';
import { groupBy } from '../site/group-by.js';
import { recoveries } from '../site/recoveries.js';
import { SITE_RULES } from '../site/rules/index.js';
import { IMPACTS, impactOf } from './impact.js';

/** A problem with its rule and the URL of its finding. */
export type DraftFinding = TargetProblem & { rule: string; url: string };

const SEVERITIES: readonly Severity[] = ['error', 'warning', 'info'];
const DEFAULT_SEVERITY = new Map<string, Severity>(RULES.map(({ id, severity }) => [id, severity]));
/** A fault on this many pages matters, however minor each page is. */
const WIDESPREAD_FINDINGS = 10;

/** Applies every rule, and tells the problems that count from those that the configuration sets aside. */
export function draftFindings(site: CrawledSite): { kept: DraftFinding[]; ignored: DraftFinding[] } {
  const isIgnored = ignoreTest(site.options);
  const kept: DraftFinding[] = [];
  const ignored: DraftFinding[] = [];
  for (const found of allProblems(site)) {
    const problem = { ...found, url: found.url ?? site.entry(found.targetId).url };
    (isIgnored(problem) ? ignored : kept).push(problem);
  }
  return { kept: withScriptCauses(kept), ignored };
}

/** The findings in the order of their causes, and the causes worst first. */
export function conclude(site: CrawledSite, problems: DraftFinding[]): { findings: Finding[]; causes: Cause[] } {
  const findings = withDistinctIds(problems.map((problem) => findingOf(site, problem)));
  const groups = groupBy(findings, ({ cause }) => cause);
  const causes = [...groups.values()]
    .map((group) => causeOf(group.sort((a, b) => worstFirst(a, b) || compareText(a.url, b.url))))
    .sort((a, b) => worstFirst(a, b) || b.findingIds.length - a.findingIds.length || compareText(a.cause, b.cause));
  return { findings: causes.flatMap(({ cause }) => groups.get(cause) ?? []), causes };
}

/** A script that is missing and the pages that it leaves broken are one cause. */
function withScriptCauses(problems: DraftFinding[]): DraftFinding[] {
  const resources = problems.filter(({ rule }) => rule === 'broken-resource');
  const causes = new Map(resources.map(({ url, cause }) => [url, cause]));
  return problems.map((problem) => {
    const cause = causes.get((problem.evidence.script as { url: string } | undefined)?.url ?? '');
    return cause === undefined ? problem : { ...problem, cause };
  });
}

function* allProblems(site: CrawledSite): Iterable<TargetProblem & { rule: string }> {
  yield* site.pageProblems;
  const flakyPages = new Set(site.pageProblems.flatMap(({ rule, targetId }) => (rule === 'flaky' ? targetId : [])));
  for (const problem of recoveries(site)) if (!flakyPages.has(problem.targetId)) yield problem;
  for (const rule of SITE_RULES) {
    for (const found of rule.check(site)) yield { ...found, rule: rule.id };
  }
}

function ignoreTest({ ignore, rules }: AuditOptions): (problem: DraftFinding) => boolean {
  const tests = ignore.map(({ rule, url, request }) => {
    const [matchesUrl, matchesRequest] = [url, request].map((pattern) => pattern && patternTest(pattern));
    return ({ requests = [], ...problem }: DraftFinding) =>
      (!rule || rule === problem.rule) &&
      (!matchesUrl || matchesUrl(problem.url)) &&
      // One ignored request must not hide another that failed beside it.
      (!matchesRequest || (requests.length > 0 && requests.every(matchesRequest)));
  });
  return (problem) => rules[problem.rule as RuleId] === 'off' || tests.some((test) => test(problem));
}

function patternTest(pattern: string): (url: string) => boolean {
  const matches = urlMatcher([pattern]);
  return (url) => URL.canParse(url) && matches(new URL(url));
}

function findingOf(site: CrawledSite, problem: DraftFinding): Finding {
  const { rule, url, message, cause, evidence } = problem;
  const target = site.entry(problem.targetId);
  const entry = url === target.url ? target : undefined;
  const configured = site.options.rules[rule as RuleId] as Severity | undefined;
  const severity = configured ?? problem.severity ?? (DEFAULT_SEVERITY.get(rule) as Severity);
  const referrers = problem.referrers ?? site.graph.referrers(target);
  const referrerScreenshot = entry && site.referrerShot(entry.id)?.screenshot;
  return {
    id: idOf(rule, site.nameOf(entry?.key ?? url), problem.key),
    rule,
    severity,
    url,
    message,
    cause,
    evidence,
    referrers: referrers.map((page) => page.url),
    ...impactOf(site, { url, severity, entry, referrers }),
    screenshot: entry?.screenshot ?? referrerScreenshot,
    referrerScreenshot,
  };
}

function idOf(...parts: (string | undefined)[]): string {
  return createHash('sha256').update(parts.join('\n')).digest('hex').slice(0, 16);
}

/** Two start hosts may have the same fault at the same path. */
function withDistinctIds(findings: Finding[]): Finding[] {
  const counts = new Map<string, number>();
  findings.sort((a, b) => compareText(a.url, b.url) || compareText(a.rule, b.rule) || compareText(a.id, b.id));
  for (const finding of findings) {
    const count = (counts.get(finding.id) ?? 0) + 1;
    counts.set(finding.id, count);
    if (count > 1) finding.id = idOf(finding.id, String(count));
  }
  return findings;
}

function causeOf(findings: Finding[]): Cause {
  const { cause, rule, severity, impact } = findings[0] as Finding;
  const isWidespread = severity === 'error' && findings.length >= WIDESPREAD_FINDINGS;
  return { cause, rule, severity, impact: isWidespread ? 'high' : impact, findingIds: findings.map(({ id }) => id) };
}

function worstFirst(a: Cause | Finding, b: Cause | Finding): number {
  return (
    SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
    // Every other finding is in doubt once the session is gone.
    Number(b.rule === 'lost-session') - Number(a.rule === 'lost-session') ||
    IMPACTS.indexOf(a.impact) - IMPACTS.indexOf(b.impact)
  );
}
