// What the formats for people say alike. The results are plain text, which each format escapes in its own way.
import type { Audited } from '../../audit/audited.js';
import { describeChange } from '../../model/content/signature.js';
import { describeControls } from '../../model/control-counts.js';
import { projectInBrief, someProjects } from '../../model/project.js';
import {
  type Comparison,
  type Finding,
  isStatusOnly,
  type PastFinding,
  type ReportProject,
} from '../../model/report.js';
import { placeName } from '../../model/source.js';
import { plural } from '../../text/plural.js';
import type { Group } from './groups.js';
import { explainSkip } from './skip-advice.js';

type Report = Audited['report'];

type Clue = 'steps' | 'source' | 'changed' | 'server' | 'response' | 'request id';

/** Room for a server's message. The report has the rest. */
const MAX_RESPONSE_CHARS = 160;
const MAX_SERVER_LINES = 3;

/** `2 errors, 1 warning`. */
export function headline({ summary, complete }: Report): string {
  const { errors, warnings, infos, ignored } = summary;
  const counts = [
    errors === 0 ? 'No errors' : plural(errors, 'error'),
    warnings > 0 && plural(warnings, 'warning'),
    infos > 0 && `${number(infos)} info`,
    ignored > 0 && `${number(ignored)} ignored`,
  ];
  return `${counts.filter(Boolean).join(', ')}${complete ? '' : ' (incomplete crawl)'}`;
}

/** Why the run vouches for little. It may quote a URL of the site. */
export function doubtOf({ summary }: Report): string[] {
  return summary.inconclusive ? [`Inconclusive: ${summary.inconclusive}`] : [];
}

/** How the findings compare with the baseline, what was checked and what was not. It holds none of the site's text. */
export function coverage({ summary, pages, skipped, baseline, projects, writes = [] }: Report): string[] {
  const unverified = pages.filter(({ classification }) => classification === 'unverified').length;
  const others = `${plural(summary.resources, 'resource')} and ${plural(summary.external, 'external link')}`;
  const opened = pages.filter(({ kind, crawled }) => kind === 'page' && crawled).length;
  const hasUnopened = pages.some(isStatusOnly);
  const checked = hasUnopened
    ? `${summary.rendered ? 'Rendered' : 'Read'} ${plural(opened, 'page')}, and checked only the status of ${plural(summary.pages - opened, 'other page')}, ${others}`
    : `Checked ${plural(summary.pages, 'page')}, ${others}`;
  return [
    ...(baseline ? [comparison(baseline)] : []),
    `${checked} in ${duration(summary.durationMs)}${unverified > 0 ? `; ${number(unverified)} unverified` : ''}`,
    ...(projects ? [`Projects: ${projects.map(projectInBrief).join(', ')}`] : []),
    ...tally(skipped.map(({ reason }) => reason)).map(
      ([reason, count]) => `Skipped ${plural(count, 'URL')}: ${explainSkip(reason)}`,
    ),
    ...(summary.controls ? describeControls(summary.controls) : []),
    ...(writes.length > 0
      ? [
          `Pages wrote to ${plural(writes.length, 'endpoint')} as they loaded; the report lists them, and --block stops them`,
        ]
      : []),
  ];
}

/** `broken-link, high impact, 3 URLs`. */
export function factsOf({ rules, impact, urls, findings, projects }: Group): string {
  const facts = [
    ...rules,
    `${impact} impact`,
    findings.length > urls.length && plural(findings.length, 'finding'),
    urls.length > 1 && plural(urls.length, 'URL'),
    projects && inProjects(projects),
  ];
  return facts.filter(Boolean).join(', ');
}

/** What the site itself gives to find the fault by, of the first finding that has any. */
export function cluesOf({ findings }: Group): Record<Clue, string[]> {
  const source = findings.find((finding) => finding.source)?.source;
  const change = findings.find((finding) => finding.changedAnswer)?.changedAnswer;
  const printed = findings.find((finding) => finding.serverOutput)?.serverOutput?.split('\n') ?? [];
  const { body, requestId } = (findings[0].evidence.request ?? {}) as { body?: string; requestId?: string };
  return {
    // The first only opens the page.
    steps: findings[0].steps && findings[0].steps.length > 2 ? findings[0].steps.slice(1) : [],
    source: source ? [placeName(source)] : [],
    changed: change && !findings[0].cause.includes(change.endpoint) ? [describeChange(change)] : [],
    // Frames are indented, and `source` has the one that matters.
    server: printed.filter((line) => /^ ?[^\s)\]}]/.test(line)).slice(0, MAX_SERVER_LINES),
    response: body?.trim() ? [clipped(body.trim().replace(/\s+/g, ' '), MAX_RESPONSE_CHARS)] : [],
    'request id': requestId ? [requestId] : [],
  };
}

/** A group's referrers, the first with the text of its link. */
/** How a finding's referrers stand to its URL. */
export function referrerLabel({ rule }: Pick<Finding, 'rule'>): string {
  return rule === 'broken-endpoint' ? 'Called from' : 'Linked from';
}

export function linkedFrom({ findings: [{ evidence }], referrers: [first, ...others] }: Group): string[] {
  if (first === undefined) return evidence.inSitemap ? ['the sitemap'] : [];
  return [typeof evidence.linkText === 'string' ? `${first} ("${evidence.linkText}")` : first, ...others];
}

/** With the reason, for a finding that was not compared, and with its projects unless they are `all` of the run's. */
export function inOneLine(finding: PastFinding & { reason?: string }, all?: ReportProject[]): string {
  const { message, rule, url, reason } = finding;
  const projects = someProjects(finding.projects, all);
  return `${message} (${rule}, ${url}${projects ? `, ${inProjects(projects)}` : ''})${reason ? `: ${reason}` : ''}`;
}

/** `in desktop, phone and admin`. */
function inProjects(names: string[]): string {
  return `in ${[names.slice(0, -1).join(', '), names.at(-1)].filter(Boolean).join(' and ')}`;
}

/** `3 broken-link, 1 flaky`. */
export function countByRule(findings: Pick<Finding, 'rule'>[]): string {
  return tally(findings.map(({ rule }) => rule))
    .map(([rule, count]) => `${number(count)} ${rule}`)
    .join(', ');
}

/** The first few, each shown by `show`, and a count of the rest. */
export function someOf(texts: string[], limit: number, show = (text: string) => text): string[] {
  // "and 1 more" would take the line that the text itself could.
  if (texts.length <= limit + 1) return texts.map((text) => show(text));
  return [...texts.slice(0, limit).map((text) => show(text)), `and ${number(texts.length - limit)} more`];
}

/** So that a format which clips each line keeps the advice at the end. */
export function sentencesOf(text: string): string[] {
  return text.split(/(?<=\.) /);
}

export function clipped(text: string, maxChars: number): string {
  return text.length > maxChars ? `${text.slice(0, maxChars)}…` : text;
}

function comparison({ new: added, known, fixed, notCompared }: Comparison): string {
  return `Against the baseline: ${number(added)} new, ${number(known)} known, ${number(fixed.length)} fixed, ${number(notCompared.length)} not compared`;
}

/** The most frequent first. */
export function tally<Name extends string>(names: Name[]): [Name, number][] {
  const counts = new Map<Name, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a);
}

function number(count: number): string {
  return count.toLocaleString('en-US');
}

export function duration(ms: number): string {
  const seconds = Math.round(ms / 1000);
  return seconds < 60 ? `${(ms / 1000).toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}
