import type { Audited } from '../../audit/audited.js';
import { verdictOf } from '../../model/gate.js';
import type { PastFinding, ReportProject } from '../../model/report.js';
import { printable } from '../../text/printable.js';
import { findingsIn, type Group, groupsOf, isKnown } from '../helpers/groups.js';
import {
  clipped,
  cluesOf,
  countByRule,
  coverage,
  factsOf,
  headline,
  inOneLine,
  linkedFrom,
  referrerLabel,
  sentencesOf,
  someOf,
} from '../helpers/phrases.js';

/** With these limits a summary stays within the 65,536 characters of a comment on GitHub. */
const MAX_CAUSES = 20;
const MAX_URLS = 3;
const MAX_REFERRERS = 2;
const MAX_LISTED = 10;
const MAX_TEXT_CHARS = 200;

/** A summary for a pull request or a job's page. */
export function* markdown(audited: Audited): Iterable<string> {
  const { report } = audited;
  const groups = groupsOf(audited);
  const open = groups.filter((group) => !isKnown(group));
  const shown = open.filter(({ severity }) => severity !== 'info').slice(0, MAX_CAUSES);
  const rest = findingsIn(open.slice(shown.length));
  const blocks = [
    `## ${titleOf(audited)}: ${headline(report)}`,
    report.summary.inconclusive && `Inconclusive: ${sentencesOf(report.summary.inconclusive).map(code).join(' ')}`,
    bullets([`Site: ${someOf(report.startUrls, MAX_URLS, code).join(', ')}`, ...coverage(report)]),
    ...shown.map(describe),
    rest.length > 0 && `More in the report: ${countByRule(rest)}`,
    compared('Fixed', report.baseline?.fixed ?? [], report.projects),
    compared('Known', findingsIn(groups.filter(isKnown)), report.projects),
    compared('Not compared', report.baseline?.notCompared ?? [], report.projects),
    section('Notes', report.notices),
  ];
  yield `${blocks.filter(Boolean).join('\n\n')}\n`;
}

function titleOf({ report, options }: Audited): string {
  const verdict = verdictOf(report, options.failOn);
  if (verdict === 'failed') return '❌ rendercrawl failed';
  if (report.stopReason === 'interrupted') return '⚠️ rendercrawl was interrupted';
  if (verdict === 'inconclusive') return '❌ rendercrawl could not judge the site';
  return `${report.complete && !report.summary.inconclusive ? '✅' : '⚠️'} rendercrawl passed`;
}

function describe(group: Group): string {
  const { fails, severity, baseline, title, findings, urls } = group;
  const clues = cluesOf(group);
  const rows = {
    'Such as': findings.length > 1 ? [code(findings[0].message)] : [],
    Steps: clues.steps.map(code),
    Source: clues.source.map(code),
    Changed: clues.changed.map(code),
    'The server printed': clues.server.map(code),
    Response: clues.response.map(code),
    Where: someOf(urls, MAX_URLS, code),
    [referrerLabel(group.findings[0])]: someOf(linkedFrom(group), MAX_REFERRERS, code),
  };
  const lines = Object.entries(rows).flatMap(([label, texts]) =>
    texts.length > 0 ? `${label}: ${texts.join(', ')}` : [],
  );
  const heading = `### ${fails ? '❌' : '⚠️'} ${baseline ? `${baseline} ` : ''}${severity}: ${factsOf(group)}`;
  return [heading, code(title), bullets(lines)].join('\n\n');
}

function compared(heading: string, findings: PastFinding[], projects?: ReportProject[]): string {
  return section(
    `${heading} (${findings.length})`,
    findings.map((one) => inOneLine(one, projects)),
  );
}

function section(heading: string, texts: string[]): string {
  return texts.length > 0 ? `### ${heading}\n\n${bullets(someOf(texts, MAX_LISTED, code))}` : '';
}

function bullets(lines: string[]): string {
  return lines.map((line) => `- ${line}`).join('\n');
}

/** A site's text. Escapes would not do: GitHub finds links, @mentions and #references in any text but code. */
function code(text: string): string {
  // A backtick could end the span, and a fence to outlast a long run of them would break the limits above.
  return `\`${printable(clipped(text, MAX_TEXT_CHARS)).replaceAll('`', "'")}\``;
}
