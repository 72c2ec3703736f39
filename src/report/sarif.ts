import type { Audited } from '../audit/audited.js';
import { RULES } from '../audit/rules.js';
import { originOf } from '../audit/site/crawled-site.js';
import { failsGate } from '../model/gate.js';
import type { Finding, PastFinding } from '../model/report.js';
import { VERSION } from '../package.js';
import { printable } from '../text/printable.js';
import { jsonText } from './json-text.js';
import { coverage, inOneLine } from './phrases.js';

const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json';
const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;
const BASELINE_STATES = { new: 'new', known: 'unchanged' } as const;
const MAX_REFERRERS = 10;
/** Browsers leave these in a URL, but RFC 3986 does not allow them. */
const NOT_IN_URI = /%(?![\da-f]{2})|[^\w\-.~:/?#@!$&'()*+,;=%]|(?<=#.*)#/giu;

/** SARIF 2.1.0, with a result for each finding. Only what fails the run has the level `error`. */
export function* sarif(audited: Audited): Iterable<string> {
  const { report } = audited;
  const bases = new Bases();
  const notes = [
    ...report.notices,
    ...coverage(report),
    ...(report.baseline?.notCompared ?? []).map((finding) => `Not compared: ${inOneLine(finding)}`),
  ];
  const toolExecutionNotifications = notes.map((note) => ({ level: 'note', message: messageOf(note) }));
  const run = {
    tool: { driver: { name: 'rendercrawl', version: VERSION, rules: RULES.map(describeRule) } },
    invocations: [{ executionSuccessful: report.stopReason !== 'interrupted', toolExecutionNotifications }],
    results: results(audited, bases),
    // Filled while the results are written, so it has to follow them.
    originalUriBaseIds: bases.byId,
    properties: { complete: report.complete, summary: report.summary, notCompared: report.baseline?.notCompared },
  };
  yield `{\n  "$schema": "${SCHEMA}",\n  "version": "2.1.0",\n  "runs": [`;
  yield* jsonText(run, '  ');
  yield ']\n}\n';
}

function describeRule({ id, help, severity }: (typeof RULES)[number]): object {
  return { id, shortDescription: { text: help }, defaultConfiguration: { level: LEVELS[severity] } };
}

function* results({ report, options }: Audited, bases: Bases): Iterable<object> {
  for (const finding of report.findings) {
    const { severity, baseline, referrers, cause, impact, screenshot } = finding;
    yield {
      ...resultOf(finding, bases),
      level: failsGate(finding, options.failOn) ? 'error' : mildLevelOf(finding),
      baselineState: baseline && BASELINE_STATES[baseline],
      relatedLocations: referrers
        .slice(0, MAX_REFERRERS)
        .map((url, id) => ({ id, ...bases.locate(url), message: { text: 'Linked from here' } })),
      properties: { url: finding.url, severity, impact, cause, referrerCount: referrers.length, screenshot },
    };
  }
  for (const finding of report.baseline?.fixed ?? []) {
    yield { ...resultOf(finding, bases), kind: 'pass', level: 'none', baselineState: 'absent' };
  }
}

function resultOf({ id, rule, message, url }: PastFinding, bases: Bases): object {
  return {
    ruleId: rule,
    message: messageOf(message),
    locations: [bases.locate(url)],
    partialFingerprints: { 'rendercrawl/v1': id },
  };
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
    return { physicalLocation: { artifactLocation: { uri, uriBaseId } } };
  }
}
