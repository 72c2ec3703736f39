import { createHash } from 'node:crypto';
import type { Exception } from '../../model/render.js';
import type { Severity } from '../../model/report.js';
import type { RuleId } from '../../model/rule-ids.js';
import { generalised, quote } from '../page/wording.js';
import { RULES } from '../rules.js';
import type { CrawledSite, TargetProblem } from '../site/crawled-site.js';
import { compareText } from '../site/entries.js';
import { recoveries } from '../site/links/recoveries.js';
import { serverGone } from '../site/links/server-gone.js';
import { SITE_RULES } from '../site/rules/index.js';
import { stepProblems } from '../steps/problems.js';
import { siteWideKeyOf } from './site-wide.js';

/** A problem, with all that the configuration and the baseline know it by. */
export interface DraftFinding extends TargetProblem {
  id: string;
  /** The id under which it is listed when most pages have it. */
  sharedId?: string;
  rule: string;
  url: string;
  /** Its severity after the configuration's `rules`. */
  level: Severity;
  /** A confirmed fault of the site's own that the baseline did not have. */
  isNewFault?: boolean;
  /** Its cause as the browser told it, where the server's output has told it better. An ignore entry may name either. */
  browserCause?: string;
  /** What it stands for. An ignore entry or a baseline that knows all of these knows it too. */
  parts?: DraftFinding[];
}

type RuleProblem = TargetProblem & { rule: string };

const DEFAULT_SEVERITY = new Map<string, Severity>(RULES.map(({ id, severity }) => [id, severity]));

/** Applies every rule. Nothing is ignored yet, so an id does not depend on what else is. */
export function draftFindings(site: CrawledSite): DraftFinding[] {
  const drafts = withScriptCauses(withDistinctIds(Array.from(allProblems(site), (problem) => draftOf(site, problem))));
  return drafts.map((draft) => withServerCause(site, draft));
}

function* allProblems(site: CrawledSite): Iterable<RuleProblem> {
  const ofSite = SITE_RULES.flatMap((rule) => Array.from(rule.check(site), (found) => ({ ...found, rule: rule.id })));
  const replaced = new Set(ofSite.flatMap(({ standsFor = [] }) => standsFor));
  yield* site.pageProblems.filter((problem) => !replaced.has(problem));
  const flakyPages = new Set(site.pageProblems.flatMap(({ rule, targetId }) => (rule === 'flaky' ? targetId : [])));
  for (const problem of recoveries(site)) if (!flakyPages.has(problem.targetId)) yield problem;
  yield* serverGone(site);
  yield* ofSite;
  yield* stepProblems(site);
}

function draftOf(site: CrawledSite, problem: RuleProblem): DraftFinding {
  const { rule, key, severity } = problem;
  const target = site.entry(problem.targetId);
  const url = problem.url ?? target.url;
  const configured = site.options.rules[rule as RuleId];
  const siteWideKey = siteWideKeyOf(problem);
  return {
    ...problem,
    id: idOf(rule, problem.name ?? site.nameOf(url === target.url ? target.key : url), key),
    sharedId: siteWideKey && idOf(rule, 'most pages', siteWideKey),
    url,
    parts: problem.standsFor?.map((part) => draftOf(site, part)),
    level: (configured === 'off' ? undefined : configured) ?? severity ?? (DEFAULT_SEVERITY.get(rule) as Severity),
  };
}

function idOf(...parts: (string | undefined)[]): string {
  return createHash('sha256').update(parts.join('\n')).digest('hex').slice(0, 16);
}

/** Two start hosts may have the same fault at the same path. */
function withDistinctIds(drafts: DraftFinding[]): DraftFinding[] {
  const counts = new Map<string, number>();
  drafts.sort((a, b) => compareText(a.url, b.url) || compareText(a.rule, b.rule) || compareText(a.id, b.id));
  for (const draft of drafts) {
    const count = (counts.get(draft.id) ?? 0) + 1;
    counts.set(draft.id, count);
    if (count > 1) draft.id = idOf(draft.id, String(count));
  }
  return drafts;
}

/** A script that is missing and the pages that it leaves broken are one cause. */
function withScriptCauses(drafts: DraftFinding[]): DraftFinding[] {
  const resources = drafts.filter(({ rule }) => rule === 'broken-resource');
  const causes = new Map(resources.map(({ url, cause }) => [url, cause]));
  return drafts.map((draft) => {
    const cause = causes.get((draft.evidence.script as { url: string } | undefined)?.url ?? '');
    return cause === undefined ? draft : { ...draft, cause };
  });
}

/** Every error of a server reaches the browser in the same words, and only its digest tells one from another. */
function withServerCause({ record }: CrawledSite, draft: DraftFinding): DraftFinding {
  const digest = (draft.evidence.exception as Exception | undefined)?.digest;
  const printed = record.serverOutput?.[draft.id];
  if (!digest || !printed?.hasDigest) return draft;
  const [error = ''] = printed.text.replace(/^\W+/, '').split('\n', 1);
  const cause = `the server threw ${quote(generalised(error), 160)}`;
  return { ...draft, cause, browserCause: draft.cause, message: draft.message.replace(draft.cause, () => cause) };
}
