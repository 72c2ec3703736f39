import { hadAnswer } from '../../../model/content/signature.js';
import { type DataRequest, hasBrokenDown } from '../../../model/data-request.js';
import { endpointOf, nameOfRequest } from '../../../model/requests/endpoint.js';
import { failsIfNewWhen, type Problem } from '../../rule.js';
import type { Assessed } from '../decide/assess.js';
import type { Verdict } from '../decide/blame.js';
import { foundNoSession, isDenied, isTracking } from '../measure/purpose.js';
import { isOwnBreakdown } from '../measure/requests.js';
import { howItFailed } from '../wording.js';
import { decisionOf, othersIn, type PageRule, problemOf } from './page-rule.js';

const MAX_QUERY_CHARS = 60;

export const failedRequest: PageRule<'failed-request'> = {
  id: 'failed-request',
  severity: 'error',
  help: 'A request for data failed, and the page shows damage that follows from it. Without damage, it is a warning.',
  needsBrowser: true,
  isDiagnosis: true,
  check(page) {
    const problems = [...damageDone(page), ...page.verdicts.flatMap((verdict) => remarkOn(verdict, page))];
    return problems.filter(({ key }, index) => problems.findIndex((other) => other.key === key) === index);
  },
};

function damageDone(page: Assessed): Problem[] {
  const { diagnosis } = page;
  const request = diagnosis?.fault?.kind === 'request' && diagnosis.fault.request;
  // A page that is blank or loading while it waits has rules of its own, which name the request.
  if (!request || (request.outcome === 'pending' && diagnosis.signals.includes('wholePageFailure'))) return [];
  const { key, failure } = nameOf(request, page);
  const message = `${failure}${othersIn(diagnosis, ', beside ')}, and the page ${diagnosis.damage.seen}.`;
  return [{ ...problemOf(diagnosis, message), key, isBreakdown: isOwnBreakdown(request, page) }];
}

function remarkOn(verdict: Verdict, page: Assessed): Problem[] {
  const { kind, request, cause = '', evidence = {}, requests, isOwn } = verdict.fault ?? {};
  if (!request || kind === 'withheld') return [];
  const harmlessFault = failsIfNewWhen(isOwn === true && isOwnFault(request, page));
  const { age, wasReported } =
    (harmlessFault === 'fails-if-new' && page.norms.past?.standingOf(evidence, page.visit)) || {};
  if (!isWorthReporting(verdict, request, page) && age !== 'new' && !wasReported) return [];
  const { key, failure } = nameOf(request, page);
  const message = isOwn
    ? `${failure}${page.diagnosis ? '' : ', but the page did without it'}.`
    : `A third party's ${failure}.`;
  const isBreakdown = isOwnBreakdown(request, page);
  return [
    {
      message,
      cause,
      key,
      severity: 'warning',
      evidence,
      requests,
      isBreakdown,
      harmlessFault,
      ...decisionOf(verdict),
    },
  ];
}

/** An anonymous visitor may be refused by a new endpoint, but not by one that used to answer this page. */
function isOwnFault(request: DataRequest, { norms, before, visit, render }: Assessed): boolean {
  const { url, outcome, reaction } = request;
  const wasToldToWait = request.status === 429 || render.throttled?.some((one) => one.url === url);
  // The crawl's own load may be why it is slow.
  const isSlow = outcome === 'pending' || request.detail === 'timed out';
  if (isSlow || isTracking(request) || wasToldToWait || reaction?.drewInstead) return false;
  if (norms.signedIn || !(isDenied(request) || foundNoSession(request))) return true;
  return !foundNoSession(request) && before !== undefined && hadAnswer(before, endpointOf(request, visit.finalUrl));
}

/** A long poll is not reported, nor another site's tracker, nor a "no" that is part of how the application works. */
function isWorthReporting({ row, fault }: Verdict, request: DataRequest, { norms }: Assessed): boolean {
  if (row.result === 'expected' || request.outcome === 'pending') return false;
  if (isTracking(request)) return fault?.isOwn === true && hasBrokenDown(request);
  if (!norms.signedIn && (isDenied(request) || foundNoSession(request))) return false;
  return hasBrokenDown(request) || !(fault?.isRoutine || request.reaction?.drewInstead);
}

function nameOf(request: DataRequest, { isOwn, visit }: Assessed): { key: string; failure: string } {
  const { pathname, search, host } = new URL(request.url);
  const query = search.length > MAX_QUERY_CHARS ? `${search.slice(0, MAX_QUERY_CHARS)}…` : search;
  const address = (isOwn(request.url) ? '' : host) + pathname + query;
  return {
    key: endpointOf(request, visit.finalUrl, isOwn(request.url)),
    failure: `${nameOfRequest(request, address)} ${howItFailed(request)}`,
  };
}
