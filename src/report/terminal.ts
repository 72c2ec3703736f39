import { join } from 'node:path';
import picocolors from 'picocolors';
import type { Audited } from '../model/audited.js';
import type { Cause, Finding, Severity } from '../model/report.js';
import { SKIP_REASONS } from '../model/target.js';
import { plural } from '../text/plural.js';
import { printable } from '../text/printable.js';
import { type FormatSettings, REPORT_FILE } from './formatter.js';

type Report = Audited['report'];

interface Style {
  paint: ReturnType<typeof picocolors.createColors>;
  out: string;
}

/** Causes shown in full; the rest are counted by rule. Enough to act on, and few enough to read. */
const MAX_CAUSES: Record<Severity, number> = { error: 25, warning: 10, info: 0 };
const MAX_URLS_PER_CAUSE = 3;
const MAX_REFERRERS = 2;
const MAX_LINE_CHARS = 400;
const COLOURS = { error: 'red', warning: 'yellow', info: 'cyan' } as const;
const LABEL_WIDTH = 'linked from  '.length;

/** A summary that a person can act on: the causes worst first, then the totals, which stay in view. */
export function* terminal({ report }: Audited, { out, colour }: FormatSettings): Iterable<string> {
  const style = { paint: picocolors.createColors(colour), out };
  const findings = new Map(report.findings.map((finding) => [finding.id, finding]));
  const findingsOf = ({ findingIds }: Cause) => findingIds.map((id) => findings.get(id) as Finding);
  const paragraphs: string[][] = [];
  for (const [severity, limit] of Object.entries(MAX_CAUSES) as [Severity, number][]) {
    const causes = report.causes.filter((cause) => cause.severity === severity);
    paragraphs.push(
      ...causes.slice(0, limit).map((cause) => describeCause(cause, findingsOf(cause), style)),
      countByRule(severity, causes.slice(limit).flatMap(findingsOf), style),
    );
  }
  paragraphs.push(
    report.notices.map((notice) => `${style.paint.yellow('Note:')} ${printable(notice)}`),
    totals(report, style),
  );
  const texts = paragraphs.filter((lines) => lines.length > 0).map((lines) => lines.join('\n'));
  yield `${texts.join('\n\n')}\n`;
}

function describeCause({ cause, rule, severity, impact }: Cause, findings: Finding[], { paint, out }: Style): string[] {
  const first = findings[0] as Finding;
  const row = (label: string, texts: string[]) =>
    texts.map((text, index) => `  ${paint.dim((index === 0 ? label : '').padEnd(LABEL_WIDTH))}${shown(text)}`);
  const urls = [...new Set(findings.map(({ url }) => url))];
  const referrers = [...new Set(findings.flatMap((finding) => finding.referrers))];
  const pictured = findings.find(({ screenshot }) => screenshot);
  const screenshots = [...new Set([pictured?.screenshot, pictured?.referrerScreenshot])];
  const facts = [rule, `${impact} impact`, ...(urls.length > 1 ? [plural(urls.length, 'URL')] : [])];
  return [
    `${paint.bold(paint[COLOURS[severity]](severity))} ${paint.bold(shown(findings.length > 1 ? cause : first.message))} ${paint.dim(`(${facts.join(', ')})`)}`,
    ...row('such as', findings.length > 1 ? [first.message] : []),
    ...row('where', someOf(urls, MAX_URLS_PER_CAUSE)),
    ...row('linked from', linkedFrom(first, referrers)),
    ...row(
      'screenshot',
      screenshots.flatMap((path) => (path ? join(out, path) : [])),
    ),
  ];
}

function linkedFrom({ evidence }: Finding, referrers: string[]): string[] {
  if (referrers.length === 0) return evidence.inSitemap ? ['the sitemap'] : [];
  const [first, ...others] = someOf(referrers, MAX_REFERRERS) as [string, ...string[]];
  return [typeof evidence.linkText === 'string' ? `${first} ("${evidence.linkText}")` : first, ...others];
}

function countByRule(severity: Severity, findings: Finding[], { paint }: Style): string[] {
  if (findings.length === 0) return [];
  const counts = tally(findings.map(({ rule }) => rule)).map(([rule, count]) => `${number(count)} ${rule}`);
  const lead = MAX_CAUSES[severity] > 0 ? 'More in the report' : 'In the report';
  return [`${paint.bold(paint[COLOURS[severity]](severity))} ${lead}: ${counts.join(', ')}`];
}

function totals(report: Report, { paint, out }: Style): string[] {
  const { pages, resources, external, errors, warnings, infos, ignored, durationMs } = report.summary;
  const counts = [
    errors === 0 ? 'No errors' : plural(errors, 'error'),
    warnings > 0 && plural(warnings, 'warning'),
    infos > 0 && `${number(infos)} info`,
    ignored > 0 && `${number(ignored)} ignored`,
  ];
  const unverified = report.pages.filter(({ classification }) => classification === 'unverified').length;
  const isDoubtful = warnings > 0 || !report.complete || pages === 0;
  const tint = errors > 0 ? paint.red : isDoubtful ? paint.yellow : paint.green;
  const checked = `${plural(pages, 'page')}, ${plural(resources, 'resource')} and ${plural(external, 'external link')}`;
  return [
    paint.bold(tint(`${counts.filter(Boolean).join(', ')}${report.complete ? '' : ' (incomplete crawl)'}`)),
    `Checked ${checked} in ${duration(durationMs)}${unverified > 0 ? `; ${number(unverified)} unverified` : ''}`,
    ...tally(report.skipped.map(({ reason }) => reason)).map(
      ([reason, count]) => `Skipped ${plural(count, 'URL')}: ${SKIP_REASONS[reason]}`,
    ),
    `Report: ${printable(join(out, REPORT_FILE))}`,
  ];
}

function someOf(texts: string[], limit: number): string[] {
  // "and 1 more" would take the line that the text itself could.
  return texts.length <= limit + 1 ? texts : [...texts.slice(0, limit), `and ${number(texts.length - limit)} more`];
}

/** The most frequent first. */
function tally<Name extends string>(names: Name[]): [Name, number][] {
  const counts = new Map<Name, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a);
}

function shown(text: string): string {
  return printable(text.length > MAX_LINE_CHARS ? `${text.slice(0, MAX_LINE_CHARS)}…` : text);
}

function number(count: number): string {
  return count.toLocaleString('en-US');
}

function duration(ms: number): string {
  const seconds = Math.round(ms / 1000);
  return seconds < 60 ? `${(ms / 1000).toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}
