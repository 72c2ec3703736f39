import { type Signature, signatureOf } from '../../model/content/signature.js';
import type { Doc } from '../../model/doc.js';
import type { AssetKind } from '../../model/link.js';
import type { Render } from '../../model/render.js';
import type { SavedCrawl } from '../../model/saved-crawl.js';
import type { Target } from '../../model/target.js';
import { CREATES_LIKE_ANOTHER } from '../../model/unsafe/creation.js';
import { opensNewRecord } from '../../model/unsafe/urls.js';
import type { Visit } from '../../model/visit.js';
import { type Interstitial, interstitialOf, noticeHashOf } from './seen/interstitial.js';

/** A visit without its bulk, small enough to keep one for every URL of a large site. */
export interface Answer
  extends Pick<
    Visit,
    | 'finalUrl'
    | 'status'
    | 'contentType'
    | 'redirects'
    | 'failure'
    | 'stoppedBy'
    | 'challenged'
    | 'isEmptyResult'
    | 'cachedAt'
    | 'move'
  > {
  doc?: Pick<Doc, 'title' | 'canonical' | 'noindex' | 'hasPasswordField' | 'linkless' | 'consent' | 'truncated'> & {
    interstitial?: Interstitial;
    look?: number;
    words: number;
  };
  wait?: Render['ended'];
  signature?: Signature;
}

/** A target and what it answered. */
export interface Entry extends Target {
  /** Its place in the report, which does not depend on the order of discovery. */
  order: number;
  /** Of the latest visit; absent if it was never requested. */
  answer?: Answer;
  /** Of the first visit, where there were two. */
  earlier?: Answer;
  screenshot?: string;
  writes?: Visit['writes'];
}

export type Answered = Entry & { answer: Answer };

/** An asset that failed in the browser. */
export interface FailedLoad {
  kind: AssetKind;
  reason: string;
  /** The page that asked for it, once for each load in which it failed. */
  pageIds: number[];
}

export interface Entries {
  /** Indexed by target id. */
  byId: Entry[];
  ordered: Entry[];
  /** By the asset's URL. */
  failedLoads: Map<string, FailedLoad>;
}

const KIND_ORDER = { page: 0, resource: 1, external: 2 };
const NO_REDIRECTS: Visit['redirects'] = [];

/** One pass over the targets and one over the visits. */
export function readEntries(crawl: SavedCrawl): Entries {
  const byId: Entry[] = [];
  for (const target of crawl.targets()) {
    const { id, key, url, kind, action, reason, detail, depth, inSitemap, formMethod } = target;
    // Sharing the string where the two are equal halves the memory of a large crawl's URLs.
    byId[id] = { id, key: key === url ? url : key, url, kind, action, reason, depth, inSitemap, formMethod, order: 0 };
    if (detail) byId[id].detail = detail;
    if (target.inNavigation) byId[id].inNavigation = true;
  }
  const failedLoads = new Map<string, FailedLoad>();
  for (const { targetId, first, second, screenshot } of crawl.visits()) {
    const entry = byId[targetId] as Entry;
    if (wasHeldBack(first)) {
      Object.assign(entry, { action: 'skip', reason: 'unsafe', detail: CREATES_LIKE_ANOTHER });
      continue;
    }
    entry.answer = answerOf(second ?? first, entry.url, second && first);
    if (second) entry.earlier = answerOf(first, entry.url);
    if (first.writes ?? second?.writes) entry.writes = [...(first.writes ?? []), ...(second?.writes ?? [])];
    if (screenshot) entry.screenshot = screenshot;
    for (const visit of [first, second]) noteFailedLoads(failedLoads, targetId, visit?.render);
  }
  const ordered = byId
    .filter(Boolean)
    .sort((a, b) => KIND_ORDER[a.kind] - KIND_ORDER[b.kind] || a.depth - b.depth || compareText(a.key, b.key));
  for (const [order, entry] of ordered.entries()) entry.order = order;
  return { byId, ordered, failedLoads };
}

export function isAnswered(entry: Entry): entry is Answered {
  return entry.answer !== undefined;
}

export function inReportOrder(a: Entry, b: Entry): number {
  return a.order - b.order;
}

/** By code unit, so that no locale changes the order. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function answerOf(visit: Visit, url: string, earlier?: Visit): Answer {
  const { finalUrl, status, contentType, redirects, failure, stoppedBy, challenged, doc } = visit;
  return {
    finalUrl: finalUrl === url ? url : finalUrl,
    status,
    contentType,
    redirects: redirects.length === 0 ? NO_REDIRECTS : redirects,
    failure,
    stoppedBy,
    challenged,
    move: visit.move,
    isEmptyResult: visit.isEmptyResult,
    cachedAt: visit.cachedAt,
    doc: doc && {
      title: doc.title,
      canonical: doc.canonical === url ? url : doc.canonical,
      noindex: doc.noindex,
      hasPasswordField: doc.hasPasswordField,
      linkless: doc.linkless,
      consent: doc.consent,
      truncated: doc.truncated,
      interstitial: interstitialOf(visit),
      look: noticeHashOf(visit),
      words: doc.fingerprint.words,
    },
    wait: visit.render?.ended,
    signature: signatureOf(visit, earlier),
  };
}

/** It was in the queue by the time that its kind turned out to act. */
function wasHeldBack({ url, stoppedBy, status, redirects }: Visit): boolean {
  return stoppedBy === 'unsafe' && status === null && redirects.length === 0 && opensNewRecord(new URL(url));
}

function noteFailedLoads(loads: Map<string, FailedLoad>, pageId: number, render: Render | undefined): void {
  if (!render) return;
  const oncePerLoad = new Map(render.failedAssets.map((asset) => [asset.url, asset]));
  for (const { url, kind, reason } of oncePerLoad.values()) {
    const load = loads.get(url) ?? { kind, reason, pageIds: [] };
    load.pageIds.push(pageId);
    loads.set(url, load);
  }
}
