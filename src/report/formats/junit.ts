import type { Audited } from '../../audit/audited.js';
import { failsGate, verdictOf } from '../../model/gate.js';
import { type Finding, isStatusOnly, type PastFinding, type ReportPage } from '../../model/report.js';
import { placeName } from '../../model/source.js';
import { withoutPlainFragment } from '../../model/url/url.js';
import { groupBy } from '../../util/group-by.js';
import { isKnown } from '../helpers/groups.js';
import { coverage, doubtOf, headline, referrerLabel, someOf } from '../helpers/phrases.js';
import { container, element, XML_DECLARATION } from '../helpers/xml.js';

interface Case {
  suite: string;
  name: string;
  failing: Finding[];
  /** Why it could not be carried out. */
  error?: string;
  /** Why it neither passes nor fails. */
  skipped?: string;
  output: string[];
}

const SUITES = { page: 'pages', resource: 'resources', external: 'external links' } as const;
const MAX_REFERRERS = 10;

/** JUnit XML with a test case for each URL, which fails if a finding at that URL fails the run. */
export function* junit(audited: Audited): Iterable<string> {
  const { report } = audited;
  const cases = [
    ...urlCases(audited),
    ...runCases(audited),
    ...(report.baseline?.fixed ?? []).map((finding) => pastCase('fixed', finding)),
    ...(report.baseline?.notCompared ?? []).map((finding) =>
      pastCase('not compared', finding, `Not checked this time${finding.reason ? `: ${finding.reason}` : ''}`),
    ),
  ];
  function* suites(): Iterable<string> {
    let output = [headline(report), ...coverage(report), ...report.notices, ...doubtOf(report)];
    for (const [name, members] of groupBy(cases, ({ suite }) => suite)) {
      yield* container('testsuite', { '@name': name, ...countsOf(members) }, contentOf(members, output), 1);
      output = [];
    }
  }
  const time = report.summary.durationMs / 1000;
  yield XML_DECLARATION;
  yield* container('testsuites', { '@name': 'rendercrawl', ...countsOf(cases), '@time': time.toFixed(3) }, suites());
}

function urlCases({ report, options }: Audited): Case[] {
  const findingsAt = groupBy(report.findings, ({ url }) => url);
  const pages = groupBy([...report.pages, ...(report.projectPages ?? [])], ({ url }) => url);
  const caseOf = (url: string, page: ReportPage | undefined, findings: Finding[], projects?: string[]): Case => {
    const failing = findings.filter((finding) => failsGate(finding, options.failOn));
    const passing = findings.filter((finding) => !failing.includes(finding));
    const known = passing.find((finding) => isKnown(finding) && finding.severity !== 'info');
    const isUnverified = page?.url === url && page.classification === 'unverified';
    const doubt = known ? `Known: ${known.message}` : isUnverified ? 'Could not be verified' : undefined;
    const suite = page && isStatusOnly(page) ? 'pages, by status only' : SUITES[page?.kind ?? 'page'];
    return {
      suite: inProjects(suite, projects),
      name: url,
      failing,
      skipped: failing.length > 0 ? undefined : doubt,
      output: passing.map(describe),
    };
  };
  // A finding may be about a URL that was not requested on its own account, such as a fragment.
  return [...new Set([...pages.keys(), ...findingsAt.keys()])].flatMap((url) => {
    const findings = findingsAt.get(url) ?? [];
    const [page] = pages.get(url) ?? pages.get(withoutPlainFragment(url)) ?? [];
    // A finding is one case, however many projects share it. Each project that has none passes by itself.
    const byProjects = [...groupBy(findings, ({ projects }) => String(projects)).values()];
    const having = new Set(findings.flatMap(({ projects }) => projects));
    const clear = (pages.get(url) ?? []).filter(({ project }) => !having.has(project));
    return [
      ...byProjects.map((some) => caseOf(url, page, some, some[0]?.projects)),
      ...clear.map((one) => caseOf(url, one, [], one.project === undefined ? undefined : [one.project])),
    ];
  });
}

function inProjects(suite: string, projects: string[] | undefined): string {
  return projects ? `[${projects.join(', ')}] ${suite}` : suite;
}

/** Without it, a run that could not judge the site would have only passed and skipped cases. */
function runCases({ report, options }: Audited): Case[] {
  if (verdictOf(report, options.failOn) !== 'inconclusive') return [];
  return [{ suite: 'run', name: 'The site was judged', failing: [], error: report.summary.inconclusive, output: [] }];
}

function pastCase(suite: string, { url, rule, message, projects }: PastFinding, skipped?: string): Case {
  return { suite: inProjects(suite, projects), name: `${url} (${rule})`, failing: [], skipped, output: [message] };
}

function countsOf(cases: Case[]): object {
  return {
    '@tests': cases.length,
    '@failures': cases.filter(({ failing }) => failing.length > 0).length,
    '@errors': cases.filter(({ error }) => error).length,
    '@skipped': cases.filter(({ skipped }) => skipped).length,
  };
}

function* contentOf(cases: Case[], suiteOutput: string[]): Iterable<string> {
  for (const { suite, name, failing, error, skipped, output } of cases) {
    const [first] = failing;
    const testcase = {
      '@classname': suite,
      '@name': name,
      failure: first && { '@message': first.message, '@type': first.rule, '#text': failing.map(describe).join('\n\n') },
      error: error && { '@message': error },
      skipped: skipped && { '@message': skipped },
      'system-out': output.length > 0 ? output.join('\n\n') : undefined,
    };
    yield element('testcase', testcase, 2);
  }
  if (suiteOutput.length > 0) yield element('system-out', suiteOutput.join('\n'), 2);
}

function describe(finding: Finding): string {
  const { baseline, severity, rule, message, impact, referrers, screenshot, source } = finding;
  const { serverOutput, steps, reproduction } = finding;
  return [
    `${baseline ? `${baseline} ` : ''}${severity}: ${message} (${rule}, ${impact} impact)`,
    ...(steps ?? []).map((step, index) => `${index + 1}. ${step}`),
    ...(source ? [`Source: ${placeName(source)}`] : []),
    ...(serverOutput ? [`The server printed:\n${serverOutput}`] : []),
    ...someOf(referrers, MAX_REFERRERS, (referrer) => `${referrerLabel({ rule })}: ${referrer}`),
    ...(screenshot ? [`Screenshot: ${screenshot}`] : []),
    ...(reproduction ? ['', reproduction] : []),
  ].join('\n');
}
