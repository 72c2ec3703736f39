import {
  type Classification,
  isStatusOnly,
  type ReportLink,
  type ReportPage,
  type Skipped,
} from '../../model/report.js';
import type { SkipReason } from '../../model/target.js';
import { signInUrl } from '../../model/unsafe/urls.js';
import { isSuccess } from '../../model/visit.js';
import { plural } from '../../text/plural.js';
import { type CrawledSite, isPageFailure } from '../site/crawled-site.js';
import { type Answered, compareText, type Entry } from '../site/entries.js';
import { linkStatuses } from '../site/links/link-status.js';
import { type Unseen, whyTargetUnseen } from '../site/seen/seen.js';
import { stepRecordOf } from '../steps/trials.js';
import type { DraftFinding } from './drafts.js';
import { weightsOf } from './weights.js';

const WORST_FIRST: readonly Classification[] = ['broken', 'soft_failure', 'redirect_issue', 'unverified', 'valid'];
const BY_LINK_STATE = { dead: 'broken', loop: 'redirect_issue', unverified: 'unverified' } as const;

export function listPages(site: CrawledSite, problems: DraftFinding[]): ReportPage[] {
  const implied = impliedClassifications(site, problems);
  const weights = weightsOf(site);
  return site.answered.map((entry) => {
    const { finalUrl, status, redirects, doc, wait, signature, move } = entry.answer;
    const weight = weights.of(entry);
    // A page that shows an error has been judged, however unlike itself it looks.
    const unseen = implied.get(entry) === 'soft_failure' ? undefined : whyTargetUnseen(site, entry);
    return {
      url: entry.url,
      finalUrl,
      status,
      kind: entry.kind,
      classification: worse(classifyAnswer(site, entry, unseen), implied.get(entry)),
      unseen: unseen?.reason,
      depth: entry.depth,
      title: doc?.title ?? null,
      redirects,
      crawled: doc !== undefined,
      weight: weight && Math.round(weight * 100) / 100,
      inSitemap: entry.inSitemap || undefined,
      noindex: doc?.noindex,
      wait,
      reachedBy: wait && site.record.options.navigate === 'auto' ? (move?.by ?? 'load') : move?.by,
      reachedFrom: move?.from,
      signature,
      steps: stepRecordOf(site, entry),
      screenshot: entry.screenshot,
    };
  });
}

/** What was never requested: by decision, for lack of time, or as the end of a redirect that was not followed. */
export function listSkipped(site: CrawledSite): Skipped[] {
  const reasons = new Map<string, SkipReason>();
  for (const { url, answer, reason } of site.entries) {
    if (!answer) reasons.set(url, reason ?? site.record.stopReason ?? 'interrupted');
    else if (answer.stoppedBy && (isSuccess(answer.status) || !site.find(answer.finalUrl)))
      reasons.set(answer.finalUrl, answer.stoppedBy);
  }
  const detailOf = (url: string): string | undefined => {
    const entry = site.find(url);
    if (entry?.answer?.stoppedBy) return 'it saves a new record as it opens, which was stopped';
    return entry?.detail ?? signInUrl(new URL(url), site.record.signedIn);
  };
  return [...reasons]
    .map(([url, reason]) => (reason === 'unsafe' ? { url, reason, detail: detailOf(url) } : { url, reason }))
    .sort((a, b) => compareText(a.url, b.url));
}

/** A status of 200 says little of a page, and whoever starts below the root may not know that the rest goes unopened. */
export function unopenedNotice(site: CrawledSite, pages: ReportPage[]): string[] {
  const unopened = pages.filter((page) => isStatusOnly(page) && site.find(page.url)?.reason === 'out-of-scope');
  if (!unopened[0]) return [];
  const { scope = 'path', include } = site.record.options;
  const remedy = (include as string[] | undefined)?.length
    ? 'Widen --include'
    : scope === 'path'
      ? 'Add --scope host'
      : 'Widen --scope';
  return [
    `Only the status was checked of ${plural(unopened.length, 'page')} outside the scope, starting with ${unopened[0].url}. ${remedy} to open such pages too.`,
  ];
}

export function* listLinks(site: CrawledSite): Iterable<ReportLink> {
  for (const page of site.answered) {
    if (page.action !== 'crawl') continue;
    for (const { to, text, kind } of site.crawl.linksOf(page.id)) {
      yield { from: page.url, to: site.entry(to).url, text, kind };
    }
  }
}

function classifyAnswer(site: CrawledSite, entry: Answered, unseen: Unseen | undefined): Classification {
  const link = linkStatuses(site).get(entry);
  if (link) return BY_LINK_STATE[link.state];
  const { failure } = entry.answer;
  if (failure?.kind === 'hung' || failure?.kind === 'crashed') return 'broken';
  // A link that takes a visitor to the sign-in does what it should.
  return unseen && unseen.kind !== 'sign-in' ? 'unverified' : 'valid';
}

function impliedClassifications(site: CrawledSite, problems: DraftFinding[]): Map<Entry, Classification> {
  const implied = new Map<Entry, Classification>();
  for (const problem of problems) {
    const entry = site.entry(problem.targetId);
    if (problem.url === entry.url) implied.set(entry, worse(classifyProblem(problem), implied.get(entry)));
  }
  return implied;
}

function classifyProblem(problem: DraftFinding): Classification {
  if (problem.rule === 'broken-resource') return 'broken';
  if (isPageFailure(problem) || (problem.isNewFault && problem.level === 'error')) return 'soft_failure';
  return problem.rule.startsWith('redirect-') ? 'redirect_issue' : 'valid';
}

function worse(a: Classification, b: Classification = 'valid'): Classification {
  return WORST_FIRST.indexOf(a) <= WORST_FIRST.indexOf(b) ? a : b;
}
