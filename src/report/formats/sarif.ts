import type { Audited } from '../../audit/audited.js';
import { RULES } from '../../audit/rules.js';
import { originOf } from '../../audit/site/crawled-site.js';
import { failsGate, verdictOf } from '../../model/gate.js';
import type { Finding } from '../../model/report.js';
import { VERSION } from '../../package.js';
import { plural } from '../../text/plural.js';
import { printable } from '../../text/printable.js';
import { jsonText } from '../helpers/json-text.js';
import { coverage, doubtOf, inOneLine } from '../helpers/phrases.js';
import { repositoryPath } from '../helpers/repository-path.js';

const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json';
const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;
const BASELINE_STATES = { new: 'new', known: 'unchanged' } as const;
const MAX_RELATED = 10;
/** GitHub refuses a run with more. */
const MAX_RESULTS = 25_000;
/** Browsers leave these in a URL, but RFC 3986 does not allow them. */
const NOT_IN_URI = /%(?![\da-f]{2})|[^\w\-.~:/?#@!$&'()*+,;=%]|(?<=#.*)#/giu;

/**
 * SARIF 2.1.0, with a result for each finding. Only what fails the run has the level `error`. A fixed finding has none,
 * since GitHub closes an alert only when its result is gone.
 */
export function* sarif(audited: Audited): Iterable<string> {
  const { report } = audited;
  const bases = new Bases();
  const { fixed, notCompared } = report.baseline ?? {};
  const leftOut = report.findings.length - MAX_RESULTS;
  const notes = [
    ...(leftOut > 0
      ? [`GitHub's limit of results leaves out ${plural(leftOut, 'finding')}. report.json has all.`]
      : []),
    ...report.notices,
    ...coverage(report),
    ...(notCompared ?? []).map((finding) => `Not compared: ${inOneLine(finding, report.projects)}`),
  ];
  const isInconclusive = verdictOf(report, audited.options.failOn) === 'inconclusive';
  const toolExecutionNotifications = [
    ...doubtOf(report).map((doubt) => ({ level: isInconclusive ? 'error' : 'warning', message: messageOf(doubt) })),
    ...notes.map((note) => ({ level: 'note', message: messageOf(note) })),
  ];
  const executionSuccessful = report.stopReason !== 'interrupted' && !isInconclusive;
  const run = {
    tool: { driver: { name: 'rendercrawl', version: VERSION, rules: RULES.map(describeRule) } },
    invocations: [{ executionSuccessful, toolExecutionNotifications }],
    results: results(audited, bases),
    // Filled while the results are written, so it has to follow them.
    originalUriBaseIds: bases.byId,
    properties: { complete: report.complete, summary: report.summary, fixed, notCompared },
  };
  yield `{\n  "$schema": "${SCHEMA}",\n  "version": "2.1.0",\n  "runs": [`;
  yield* jsonText(run, '  ');
  yield ']\n}\n';
}

function describeRule({ id, help, severity }: (typeof RULES)[number]): object {
  const description = { text: help };
  return {
    id,
    shortDescription: description,
    fullDescription: description,
    help: { text: `${help} The report's index.html has the evidence, and the "ignore" entry that silences it.` },
    defaultConfiguration: { level: LEVELS[severity] },
  };
}

/** Those that fail the run come first, so that the limit never hides them. */
function* results({ report, options }: Audited, bases: Bases): Iterable<object> {
  const fails = (finding: Finding): boolean => failsGate(finding, options.failOn);
  const ranked = report.findings.toSorted((a, b) => Number(fails(b)) - Number(fails(a)));
  for (const finding of ranked.slice(0, MAX_RESULTS)) {
    const { id, rule, url, message, severity, baseline, referrers, cause, impact, screenshot } = finding;
    const inCode = locateInCode(finding.source);
    const related = [
      ...(finding.pages ?? (inCode ? [url] : [])).map((page) => [page, 'Seen on this page'] as const),
      ...referrers.map((page) => [page, 'Linked from here'] as const),
    ];
    yield {
      ruleId: rule,
      message: messageOf(inCode ? `${message} (${url})` : message),
      locations: [inCode ?? bases.locate(url)],
      // GitHub reads only the second, and has no file to compute it from.
      partialFingerprints: { 'rendercrawl/v1': id, primaryLocationLineHash: `${id}:1` },
      level: fails(finding) ? 'error' : mildLevelOf(finding),
      baselineState: baseline && BASELINE_STATES[baseline],
      relatedLocations: related
        .slice(0, MAX_RELATED)
        .map(([page, text], index) => ({ id: index, ...bases.locate(page), message: { text } })),
      properties: {
        url,
        severity,
        impact,
        cause,
        projects: finding.projects,
        referrerCount: referrers.length,
        screenshot,
        steps: finding.steps,
      },
    };
  }
}

function locateInCode(source: Finding['source']): object | undefined {
  const path = repositoryPath(source);
  if (!source || path === undefined) return undefined;
  const uri = printable(path).split('/').map(encodeURIComponent).join('/');
  return { physicalLocation: { artifactLocation: { uri }, region: regionAt(source.line, source.column) } };
}

/** GitHub asks for all four numbers, even of a page, which has no lines. */
function regionAt(line: number, column: number): object {
  return { startLine: line, startColumn: column, endLine: line, endColumn: column + 1 };
}

function mildLevelOf({ severity }: Finding): string {
  return severity === 'info' ? 'note' : 'warning';
}

/** Even in a plain message, `{0}` is a placeholder and `[text](url)` a link. */
function messageOf(text: string): { text: string } {
  return { text: printable(text).replace(/[{}]/g, '$&$&').replaceAll('](', '] (') };
}

/** Locations are relative to their origin, since GitHub refuses a file with absolute ones outside the checkout. */
class Bases {
  readonly byId: Record<string, { uri: string }> = {};
  private readonly ids = new Map<string, string>();

  locate(url: string): object {
    const origin = originOf(url);
    const uriBaseId = this.ids.get(origin) ?? `ORIGIN${this.ids.size + 1}`;
    this.ids.set(origin, uriBaseId);
    this.byId[uriBaseId] = { uri: `${origin}/` };
    const uri = `.${printable(url.slice(origin.length)).replace(NOT_IN_URI, encodeURIComponent)}`;
    return { physicalLocation: { artifactLocation: { uri, uriBaseId }, region: regionAt(1, 1) } };
  }
}
