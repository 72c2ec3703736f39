import { type ChangedAnswer, changedAnswerIn, signatureKey } from '../../model/content/signature.js';
import type { DataRequest } from '../../model/data-request.js';
import { type Frame, locate } from '../../model/faults/stack.js';
import type { Exception } from '../../model/render.js';
import type { Finding } from '../../model/report.js';
import { replaysIn } from '../../model/saved-crawl.js';
import { isScriptUrl, placeName } from '../../model/source.js';
import { type CrawledSite, isPageFailure } from '../site/crawled-site.js';
import type { DraftFinding } from './drafts.js';

type Clues = Pick<Finding, 'evidence' | 'source' | 'stack' | 'changedAnswer' | 'serverOutput'>;

/** A finding's evidence, with what leads to its place in the code: the stack, and the server's own words. */
export function cluesFor(site: CrawledSite, draft: DraftFinding): Clues {
  const clues = { ...fromBrowser(site, draft), changedAnswer: changedAnswerOf(site, draft) };
  const printed = site.record.serverOutput?.[draft.id];
  if (!printed) return clues;
  // What the browser knows of a server's error lies in a framework's bundle.
  const isMapped = clues.source && !isScriptUrl(clues.source.file);
  return { ...clues, serverOutput: printed.text, source: isMapped ? clues.source : (printed.source ?? clues.source) };
}

function fromBrowser(site: CrawledSite, draft: DraftFinding): Clues {
  const named = draft.evidence as { exception?: Exception; request?: Partial<DataRequest> };
  if (!named.exception && !named.request) return { evidence: draft.evidence };
  const made = named.request && requestBehind(site, draft.targetId, named.request);
  // Times differ from run to run, and belong to the timeline.
  const { atMs: _, ...exception } = named.exception ?? {};
  const evidence = {
    ...draft.evidence,
    ...(named.exception && { exception }),
    ...(made && { request: { ...named.request, body: made.body, requestId: made.requestId, stack: made.stack } }),
  };
  const { frames, source } = locate(named.exception?.stack ?? made?.stack, site.record.frames ?? {}, site.isFirstParty);
  return { evidence, source, stack: frames.length > 0 ? frames.map((frame) => lineOf(site, frame)) : undefined };
}

function changedAnswerOf(site: CrawledSite, draft: DraftFinding): ChangedAnswer | undefined {
  const before = site.baseline?.signatures?.[signatureKey(draft.url)];
  const visits = before && (draft.isNewFault || isPageFailure(draft)) && site.crawl.visitsOf(draft.targetId);
  return visits ? changedAnswerIn(before, visits.second ?? visits.first) : undefined;
}

function requestBehind(site: CrawledSite, targetId: number, named: Partial<DataRequest>): DataRequest | undefined {
  const visits = site.crawl.visitsOf(targetId);
  const fields = (['url', 'method', 'operation', 'outcome'] as const).filter((field) => named[field] !== undefined);
  const made = [...replaysIn(visits), visits?.second, visits?.first]
    .flatMap((visit) => visit?.render?.requests ?? [])
    .filter((request) => fields.every((field) => request[field] === named[field]));
  return made.find(({ body }) => body) ?? made[0];
}

function lineOf(site: CrawledSite, frame: Frame): string {
  const place = isScriptUrl(frame.file) ? site.nameOf(placeName(frame)) : `${placeName(frame)}:${frame.column}`;
  return frame.name ? `${frame.name} (${place})` : place;
}
