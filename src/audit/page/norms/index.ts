import type { Baseline } from '../../../model/baseline.js';
import {
  type Content,
  contentOf,
  hasRecord,
  isLabel,
  layoutKeyOf,
  listsRecords,
} from '../../../model/content/content.js';
import { type DataRequest, hasBrokenDown, hasFailed } from '../../../model/data-request.js';
import type { Render } from '../../../model/render.js';
import { endpointOf, requestKey } from '../../../model/requests/endpoint.js';
import type { Probe, SavedCrawl } from '../../../model/saved-crawl.js';
import { firstPartyTest } from '../../../model/url/party.js';
import { screenOf } from '../../../model/url/url.js';
import type { Hole, Loader } from '../../../model/view.js';
import type { Visit } from '../../../model/visit.js';
import { sectionOf } from '../follow-ups/probes.js';
import { isNearlyEmpty } from '../measure/emptiness.js';
import { isWorded, messagesIn } from '../measure/messages.js';
import { generalised } from '../wording.js';
import { copyFinder } from './copies.js';
import { findForeignPages } from './foreign-pages.js';
import { codeHostTest, nameTest } from './links.js';
import { learnNotFound, type NotFoundNorms } from './not-found.js';
import { Past } from './past.js';
import { Tally } from './tally.js';

/** What the other pages of a site teach about any one of them. */
export interface Norms extends NotFoundNorms {
  isOwn(url: string): boolean;
  signedIn: boolean;
  /** The endpoints that answered on some page. */
  answering: ReadonlySet<string>;
  /** The keys of the requests that most pages make alike, and that are therefore no page's own data. */
  shared: ReadonlySet<string>;
  /** Endpoints and scripts that fail, and errors that are logged, on most pages that have their content all the same. */
  routine: ReadonlySet<string>;
  /** Elements that are empty, or that look like a loader, on pages where nothing is wrong. */
  usualElements: ReadonlySet<string>;
  /** The texts that more than one page has. Absent while only one page is known. */
  repeated?: ReadonlySet<string>;
  /** The outlines that short pages share, on which nothing reads like a failure. */
  outlines: ReadonlySet<string>;
  /** The URLs, with no filter in them, of the pages that have plenty to show. */
  filled: ReadonlySet<string>;
  /** Where the navigation of the start pages leads, on a site that shows its home page at unknown addresses. */
  menu: ReadonlySet<string>;
  /** The URLs of pages that have nothing in common with the site, or with the links that lead to them. */
  foreignPages: ReadonlySet<string>;
  /** By URL: the pages that were loaded once more, with a service worker in place. */
  afterWorkers: ReadonlyMap<string, Probe>;
  /** The baseline's healthy pages. */
  signatures: NonNullable<Baseline['signatures']>;
  past?: Past;
  /** Whether the site's own code is served from there, which a CDN may do. */
  servesCode(url: string): boolean;
  /** Whether a text is that of a link, and so the name of something. */
  isName(text: string): boolean;
}

/** For judging a visit before the rest of the site is known. */
export const NO_NORMS: Norms = {
  roots: new Set(),
  isOwn: () => false,
  signedIn: false,
  layout: new Set(),
  answering: new Set(),
  shared: new Set(),
  routine: new Set(),
  usualElements: new Set(),
  outlines: new Set(),
  filled: new Set(),
  menu: new Set(),
  foreignPages: new Set(),
  afterWorkers: new Map(),
  signatures: {},
  servesCode: () => false,
  isName: () => false,
  notFound: [],
};

const SEARCH_BOX = /search|query|suche|newsletter|e-?mail|lang|theme| [qs]$/i;
/** One healthy page may have an empty list by chance. */
const MIN_PAGES_WITH_HOLE = 2;

export function learnNorms(crawl: SavedCrawl, baseline = crawl.record().baseline): Norms {
  const { roots: rootUrls, signedIn, options } = crawl.record();
  if (options.render === false) return NO_NORMS;
  const roots = new Set(rootUrls);
  const isOwn = firstPartyTest(rootUrls);
  const [texts, faults, requests, loaders] = [new Tally(), new Tally(), new Tally(), new Tally()];
  const [outlines, logged] = [new Tally(), new Tally()];
  const [answering, fields, filled] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const isCopy = copyFinder(roots);
  const rootIds: number[] = [];
  for (const { targetId, first } of crawl.visits()) {
    const { render } = first;
    if (!render) continue;
    if (roots.has(first.url)) rootIds.push(targetId);
    for (const endpoint of endpointsWith('ok', first, render)) answering.add(endpoint);
    if (isCopy(first, render)) continue;
    for (const { kind, name } of render.view.objects ?? []) if (kind === 'field') fields.add(name);
    texts.add(layoutCandidates(render));
    // A move lacks all that happens as the application starts.
    if (!first.move) requests.add(render.requests.map(requestKey));
    const content = contentOf(render.view);
    const isShort = isNearlyEmpty(content);
    if (!isShort && screenOf(first.finalUrl) === first.finalUrl) filled.add(first.finalUrl);
    if (isShort && messagesIn(content.blocks).length === 0) outlines.add([outlineOf(first)]);
    if (!first.move && hasKeptItsText(content)) logged.add(loggedIn(render));
    if (isShort && !hasDrawnData(render)) continue;
    if (!first.move) faults.add(faultKeysOf(first, render));
    if (!render.requests.some(hasBrokenDown)) loaders.add(render.view.loaders.filter(isGuess).map(elementKey));
  }
  // A fault that hits most pages does not become part of the layout.
  const layout = new Set(texts.onMostPages().filter((key) => !isFailureMessage(key.slice(key.indexOf(' ') + 1))));
  // A form that every page has is what the site is for, unless it is a search box.
  for (const key of fields) if (!SEARCH_BOX.test(key)) layout.delete(key);
  const routine = new Set([...faults.onMostPages(), ...logged.onMostPages()]);
  const notFound = learnNotFound(crawl, roots, layout);
  return {
    roots,
    isOwn,
    signedIn,
    layout,
    answering,
    shared: new Set(requests.onMostPages()),
    routine,
    usualElements: new Set([...loaders.onMostPages(), ...usualHoles(crawl, routine, answering)]),
    repeated: texts.pages > 1 ? new Set(texts.onAtLeast(2)) : undefined,
    outlines: new Set(outlines.onAtLeast(2)),
    filled,
    menu: new Set(notFound.some(({ showsHome }) => showsHome) ? rootIds.flatMap((id) => menuOn(crawl, id)) : []),
    foreignPages: findForeignPages(crawl, layout),
    afterWorkers: new Map(crawl.probes().flatMap((probe) => (probe.after ? [[probe.url, probe]] : []))),
    signatures: baseline?.signatures ?? {},
    past: baseline && new Past(baseline, crawl),
    servesCode: codeHostTest(
      rootIds.flatMap((id) => crawl.linksOf(id)),
      isOwn,
    ),
    isName: nameTest(crawl),
    notFound,
  };
}

function menuOn(crawl: SavedCrawl, targetId: number): string[] {
  return crawl.linksOf(targetId).flatMap(({ inNavigation, url }) => (inNavigation ? url : []));
}

export function elementKey(thing: Hole | Loader): string {
  return 'sign' in thing ? `loader ${thing.label}` : `hole ${thing.label} ${thing.under ?? ''}`;
}

/** Only its name or its motion suggests a loader. */
function isGuess({ sign }: Loader): boolean {
  return ['name', 'motion'].includes(sign);
}

function usualHoles(crawl: SavedCrawl, routine: ReadonlySet<string>, answering: ReadonlySet<string>): string[] {
  const healthyPages = new Tally();
  for (const { first } of crawl.visits()) {
    const { render } = first;
    if (!render || render.view.holes.length === 0 || awaitsData(first, render, answering)) continue;
    const { holes } = render.view;
    const faults = faultKeysOf(first, render);
    if (faults.length === 0) healthyPages.add(holes.map(elementKey));
    // A section that is empty everywhere may be just what a routine failure costs.
    else if (faults.every((fault) => routine.has(fault)))
      healthyPages.add(holes.filter(({ under }) => !under).map(elementKey));
  }
  return healthyPages.onAtLeast(MIN_PAGES_WITH_HOLE);
}

/** It lists nothing, and has yet to hear from an endpoint that answers other pages. A long poll may answer none. */
function awaitsData(visit: Visit, render: Render, answering: ReadonlySet<string>): boolean {
  const answered = endpointsWith('ok', visit, render);
  const isAwaited = (endpoint: string): boolean => answering.has(endpoint) && !answered.includes(endpoint);
  return !listsRecords(render.view) && endpointsWith('pending', visit, render).some(isAwaited);
}

function endpointsWith(outcome: DataRequest['outcome'], { finalUrl }: Visit, { requests }: Render): string[] {
  return requests.filter((one) => one.outcome === outcome && !one.transport).map((one) => endpointOf(one, finalUrl));
}

/** A short page is complete too, once it has a record or has drawn an answer. */
function hasDrawnData({ view, requests }: Render): boolean {
  return hasRecord(view) || (requests.some(({ drew }) => drew) && !requests.some(hasBrokenDown));
}

/** However short, it shows prose from before any error, and no failure. An error boundary would have replaced that. */
function hasKeptItsText({ blocks, loader }: Content): boolean {
  return !loader && blocks.some((block) => !isLabel(block) && !block.afterError) && messagesIn(blocks).length === 0;
}

function loggedIn({ consoleErrors, loggedErrors = [] }: Render): string[] {
  return [...consoleErrors, ...loggedErrors.map(({ message }) => message)].map(generalised);
}

/** Equal for the pages of one section whose texts have the same roles, in the same order. */
export function outlineOf({ finalUrl, render }: Visit): string {
  return `${sectionOf(finalUrl)} ${render?.view.blocks.map(({ area, role }) => area + role)}`;
}

function isFailureMessage(text: string): boolean {
  return messagesIn([{ text, area: 'main' }]).some(isWorded);
}

function layoutCandidates({ view }: Render): string[] {
  const blocks = view.blocks.filter(({ role, alarm }) => !alarm && role !== 'loader');
  return [...blocks.flatMap((block) => layoutKeyOf(block) ?? []), ...(view.objects ?? []).map(({ name }) => name)];
}

function faultKeysOf({ finalUrl }: Visit, render: Render): string[] {
  const { requests, exceptions, failedAssets } = render;
  return [
    ...requests.filter(hasFailed).map((request) => endpointOf(request, finalUrl)),
    ...failedAssets.filter(({ kind }) => kind === 'script').map(({ url }) => url),
    ...exceptions.map(({ message }) => generalised(message)),
    ...loggedIn(render),
  ];
}
