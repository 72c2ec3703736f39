import { type DataRequest, hasFailed } from '../../model/data-request.js';
import type { Render } from '../../model/render.js';
import { endpointOf, endpointPath } from '../../model/requests/endpoint.js';
import { type Attempt, lastStepOf } from '../../model/step.js';
import { isOtherScreen, pageUrl } from '../../model/url/url.js';
import type { View } from '../../model/view.js';
import { isSuccess, type Visit } from '../../model/visit.js';
import { type Assessed, assess } from '../page/decide/assess.js';
import type { Verdict } from '../page/decide/blame.js';
import { type Damage, showsLoader, wholePageFailure } from '../page/measure/damage.js';
import { type Fault, isNoise, repeatsRequest } from '../page/measure/faults.js';
import { isOwnException } from '../page/measure/ownership.js';
import { type Page, pageOf } from '../page/measure/page.js';
import { isOwnBreakdown } from '../page/measure/requests.js';
import { elementKey, type Norms } from '../page/norms/index.js';
import { decisionOf } from '../page/rules/page-rule.js';
import { generalised, howItFailed, quote } from '../page/wording.js';
import type { Problem } from '../rule.js';
import { followsFromStop, isRefusal, isValidation, mayAwaitStop, mayMissWithheldScript, stopsIn } from './excuses.js';

// A step goes through the same faults, signals and table as a load. What the page had wrong before is set aside first.

/** What went wrong after a step. */
export interface Breakage extends Pick<Problem, 'evidence' | 'requests' | 'pointer' | 'signals' | 'row'> {
  /** The fault, in the words of a page's cause. */
  cause?: string;
  /** The same for this page alone, where the cause stands for several. */
  fault?: string;
  /** Completes "the page …". */
  seen?: string;
  /** Healthy sites have such faults too, so it counts only if the step went well in the baseline. */
  isDoubtful?: boolean;
}

export interface Setting {
  norms: Norms;
  /** Of the page that has the control, and of the page that it leads to. */
  loads: Visit[];
  /** The URLs of the files that those pages name, which are judged on their own account. */
  files: ReadonlySet<string>;
}

/** These are meant to take something off the screen. */
const PUTS_AWAY = /^\P{L}*(close|hide|collapse|dismiss|toggle|clear|cancel|minimi[sz]e)\b|^[×✕x]$/iu;
const LIKELIEST_FIRST: Fault['kind'][] = ['request', 'file', 'exception', 'logged'];

/** Undefined if the step did no harm, or if the crawl may have caused what it did. */
export function judgeStep(attempt: Attempt<Visit>, setting: Setting): Breakage | undefined {
  const { visit, before } = attempt;
  if (!visit) return undefined;
  if (!visit.render) return withoutPage(attempt, visit);
  const page = assess(
    pageOf({ ...visit, render: newsIn(visit, visit.render, before, setting) }, setting.norms) as Page,
  );
  if (isValidation(attempt, page)) return undefined;
  const stops = stopsIn(attempt, page);
  const verdicts = page.verdicts.filter(({ fault }) => fault && !fault.isRoutine && !followsFromStop(fault, stops));

  const weighed = verdicts.flatMap((verdict) => {
    const weight = weightOf(verdict, page);
    return weight ? { verdict, fault: verdict.fault as Fault, isSure: weight === 'sure' } : [];
  });
  const rank = ({ fault, isSure }: (typeof weighed)[number]): number =>
    LIKELIEST_FIRST.indexOf(fault.kind) + (isSure ? 0 : LIKELIEST_FIRST.length);
  const [blamed] = weighed.sort((a, b) => rank(a) - rank(b));
  const isExcused = stops.length > 0 || (!blamed && mayAwaitStop(attempt));
  const damage = isExcused ? undefined : damageIn(attempt, page, blamed?.verdict);
  if (!blamed) return damage ? { ...described(damage), ...decisionIn(page) } : stops[0] ? undefined : blemishIn(page);

  const { fault, verdict, isSure } = blamed;
  const thrown = weighed.find((one) => one.fault.exception)?.fault;
  // What a page throws as it starts is a warning on a load, and so no error for being reached by a step.
  const isArrival = attempt.isLoad ?? isOtherScreen(visit.url, pageUrl(new URL((setting.loads[0] ?? visit).finalUrl)));
  const isBreakdown = fault.kind === 'file' || (fault.request && isOwnBreakdown(fault.request, page));
  const isMeant = !isBreakdown && page.render.requests.some((one) => isRefusal(one) && page.isOwn(one.url));
  const isOfArrival = isArrival && fault.exception !== undefined;
  return {
    ...(damage ? described(damage) : { pointer: { to: 'control' } }),
    cause: fault.cause,
    evidence: { ...damage?.evidence, ...thrown?.evidence, ...fault.evidence },
    requests: fault.requests,
    isDoubtful:
      (!damage && (!isSure || isOfArrival)) || isMeant || mayMissWithheldScript(fault, setting.loads) || undefined,
    ...decisionOf(verdict),
  };
}

/** The page froze, or the answer to its form was no page. */
function withoutPage(
  { isLoad }: Attempt<Visit>,
  { failure, status, finalUrl: url, stoppedBy }: Visit,
): Breakage | undefined {
  if (failure?.kind === 'hung' || failure?.kind === 'crashed')
    return { seen: failure.kind === 'hung' ? 'freezes' : 'crashes its tab', evidence: { failure } };
  if (!isLoad || stoppedBy || isSuccess(status) || failure?.kind === 'unread' || status === 429) return undefined;
  const outcome = status === null ? 'network-error' : 'http-error';
  const request: DataRequest = { method: 'GET', url, status, outcome, detail: failure?.message };
  const cause = `${endpointOf(request, url)} ${howItFailed(request)}`;
  // A search may well answer 404 for a word that it does not know, and a form 400 for what it lacks.
  return { cause, evidence: { request }, requests: [url], isDoubtful: (status !== null && status < 500) || undefined };
}

/** The rendering without what the page's loads had too, and what it showed before the step. */
function newsIn({ finalUrl }: Visit, render: Render, before: View | undefined, { loads, files }: Setting): Render {
  const renders = loads.flatMap((load) => load.render ?? []);
  const said = renders.flatMap(({ exceptions, loggedErrors = [], consoleErrors }) => [
    ...[...exceptions, ...loggedErrors].map(({ message }) => message),
    ...consoleErrors,
  ]);
  const [messages, failed] = [
    new Set(said.map(generalised)),
    renders.flatMap(({ requests }) => requests.filter(hasFailed)),
  ];
  const endpoints = new Set(failed.map((request) => endpointOf(request, finalUrl)));
  const lostFiles = new Set(renders.flatMap(({ failedAssets }) => failedAssets.map(({ url }) => url)));
  const views = [before ?? [], renders.slice(1).map(({ view }) => view)].flat(2);
  const elements = new Set(views.flatMap(({ loaders, holes }) => [...loaders, ...holes].map(elementKey)));
  const placeholders = new Set(views.flatMap((view) => view.placeholders.map(({ token }) => token)));
  const isNews = ({ message }: { message: string }): boolean => !messages.has(generalised(message));
  const { view } = render;
  return {
    ...render,
    exceptions: render.exceptions.filter(isNews),
    loggedErrors: render.loggedErrors?.filter(isNews),
    consoleErrors: render.consoleErrors.filter((message) => isNews({ message })),
    requests: render.requests.filter((one) => !hasFailed(one) || !endpoints.has(endpointOf(one, finalUrl))),
    failedAssets: render.failedAssets.filter(
      ({ url, kind }) => !lostFiles.has(url) && !(kind === 'image' && files.has(url)),
    ),
    pendingAssets: undefined,
    view: {
      ...view,
      loaders: view.loaders.filter((loader) => !elements.has(elementKey(loader))),
      holes: view.holes.filter((hole) => !elements.has(elementKey(hole))),
      placeholders: view.placeholders.filter(({ token }) => !placeholders.has(token)),
    },
  };
}

/** `sure`: it breaks the step even if nothing shows. `doubtful`: it needs damage, or a baseline that lacked it. */
function weightOf({ fault, row }: Verdict, page: Assessed): 'sure' | 'doubtful' | undefined {
  if (!fault || row.result === 'expected' || fault.kind === 'line' || fault.kind === 'withheld') return undefined;
  const { request, exception } = fault;
  if (isNoise(fault, page)) return undefined;
  if (request) {
    if (request.outcome === 'pending') return page.render.ended === 'deadline' && fault.isOwn ? 'doubtful' : undefined;
    if (isOwnBreakdown(request, page)) return 'sure';
    if (!fault.isOwn || request.transport || page.render.throttled) return undefined;
    const isUnhandled = page.verdicts.some((one) => one.fault?.kind === 'exception' && repeatsRequest(one.fault, page));
    return isUnhandled ? 'sure' : 'doubtful';
  }
  return (exception ? isOwnException(exception, page) : fault.isOwn) ? 'sure' : undefined;
}

/** What the visitor is left with. Words and emptiness count without a fault only where the page has made way for them. */
function damageIn(attempt: Attempt<Visit>, page: Assessed, blamed: Verdict | undefined): Damage | undefined {
  const { before, isLoad } = attempt;
  const step = lastStepOf(attempt);
  const earlier =
    before && !isLoad
      ? (pageOf({ ...page.visit, render: { ...page.render, view: before } }, page.norms) as Page)
      : undefined;
  const { diagnosis, view, render } = page;
  if (
    render.ended === 'deadline' &&
    !isLoad &&
    showsLoader({ ...view, loaders: view.loaders.filter((one) => !one.endsFeed) })
  )
    return stuck(page);
  // Any step makes a page react, so a request is believed to have done only the damage that is observed.
  const shown = [blamed, diagnosis].find((one) => one?.row.name === 'observed');
  const inferred = blamed && [blamed, diagnosis].find((one) => one?.damage && one.fault && !one.fault.request);
  const damage = (shown ?? inferred)?.damage;
  if (!damage || (earlier && wholePageFailure(earlier, false)?.cause === damage.cause)) return undefined;
  if (before?.blocks.some(({ text }) => text === damage.block?.text)) return undefined;
  const isOfFilter =
    step.purpose === 'filters' && (damage.kind === 'not-found' || (damage.kind === 'blank' && !blamed));
  if (isOfFilter && view.blocks.length > 0) return undefined;
  if (blamed || view.screen || damage.kind === 'loading') return damage;
  if (damage.kind === 'blank') return PUTS_AWAY.test(step.label) ? undefined : damage;
  const kept = earlier?.content.blocks.filter(({ text }) => view.blocks.some((block) => block.text === text)) ?? [];
  return !damage.block?.overlay && kept.length * 2 <= (earlier?.content.blocks.length ?? 0) ? damage : undefined;
}

function stuck({ view: { loaders } }: Page): Damage {
  const { label = '', sign } = loaders.find((one) => !one.inline && !one.isDot) ?? {};
  const seen = `keeps showing ${sign === 'text' ? quote(label) : `a loading indicator (${label})`}`;
  return { kind: 'loading', seen, cause: seen, evidence: { loader: label }, pointer: { to: 'loader' } };
}

/** A dead picture or a value that was never filled in, on a page that otherwise stands. */
function blemishIn({ render, view, isOwn }: Page): Breakage | undefined {
  const picture = render.failedAssets.find(({ kind, url }) => kind === 'image' && isOwn(url));
  if (picture) {
    const [cause, fault] = [endpointPath(picture.url, true), new URL(picture.url).pathname].map(
      (path) => `the picture ${path} failed to load (${picture.reason})`,
    );
    return {
      cause,
      fault,
      evidence: { picture },
      requests: [picture.url],
      pointer: { to: 'link', value: picture.url },
    };
  }
  const [{ text = undefined } = {}] = view.placeholders;
  if (text === undefined) return undefined;
  const evidence = { placeholders: view.placeholders };
  return { seen: `shows ${quote(text)}`, evidence, pointer: { to: 'text', value: text }, isDoubtful: true };
}

function described({ seen, evidence, pointer }: Damage): Breakage {
  return { seen, evidence, pointer };
}

function decisionIn({ diagnosis }: Assessed): Pick<Problem, 'signals' | 'row'> {
  return diagnosis ? decisionOf(diagnosis) : {};
}
