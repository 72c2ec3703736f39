import { STATUS_CODES } from 'node:http';
import { pathTemplate } from '../../../model/url/url.js';
import { type CrawledSite, originOf, type TargetProblem } from '../crawled-site.js';
import type { Answer, Answered, Entry } from '../entries.js';
import { Use } from '../graph.js';
import { isNewlyRefused } from './newly-refused.js';
import { isRemote } from './offline.js';
import { faultIn, faultInAction, type ResponseFault } from './response-fault.js';

/** Decides which rule reports a target, so that no target is reported by two. */
export type Role = 'link' | 'resource' | 'form';

/** The fault of a target's latest answer. */
export interface LinkStatus extends ResponseFault {
  entry: Answered;
  role: Role;
  /** The visit before it was in the same state. */
  seenTwice: boolean;
}

const OFFLINE: ResponseFault = {
  state: 'unverified',
  phrase: 'could not be checked, as this machine seems to be offline',
};

export function linkStatuses(site: CrawledSite): Map<Entry, LinkStatus> {
  return site.once(readStatuses);
}

export function linksThatAre(site: CrawledSite, state: ResponseFault['state'], role?: Role): LinkStatus[] {
  return [...linkStatuses(site).values()].filter((each) => each.state === state && (!role || each.role === role));
}

export function roleOf(site: CrawledSite, entry: Entry): Role {
  const { graph } = site;
  const isLinked = graph.has(entry, Use.link) || entry.inSitemap || site.starts.has(entry);
  if (graph.assetKindOf(entry) === 'meta') return 'link';
  if (graph.has(entry, Use.asset) && (!isLinked || entry.kind === 'resource')) return 'resource';
  return graph.has(entry, Use.form) && !isLinked ? 'form' : 'link';
}

export function faultOf(site: CrawledSite, answer: Answer, role: Role = 'link'): ResponseFault | undefined {
  if (!faultIn(answer, true)) return undefined;
  const isCrawled = site.isCrawledOrigin(answer.finalUrl);
  if (site.offline && !isCrawled && isRemote(answer.finalUrl)) return OFFLINE;
  if (role === 'link' && isNewlyRefused(site, answer)) {
    return {
      state: 'dead',
      phrase: `now answers ${answer.status} ${STATUS_CODES[answer.status as number]}, but was open in the baseline`,
    };
  }
  return (role === 'form' ? faultInAction : faultIn)(answer, isCrawled);
}

/** The problem that a link status amounts to. `subject` names the target, as in "The image". */
export function problemOf(site: CrawledSite, link: LinkStatus, subject: string): TargetProblem {
  const { entry, phrase, mild, seenTwice } = link;
  const { finalUrl, redirects } = entry.answer;
  const isUnconfirmed = link.state !== 'unverified' && !seenTwice;
  const viaRedirect =
    redirects.length > 0 && link.state !== 'loop' ? `redirects to ${site.nameOf(finalUrl)}, which ` : '';
  return {
    targetId: entry.id,
    message: `${subject} ${viaRedirect}${phrase}${isUnconfirmed ? ' (seen only once)' : ''}.`,
    cause: causeOf(site, link.state === 'loop' ? entry.url : finalUrl, link),
    severity: mild || isUnconfirmed ? 'warning' : undefined,
    evidence: {
      ...evidenceOf(entry.answer),
      linkText: site.graph.sampleLink(entry)?.text || undefined,
      inSitemap: entry.inSitemap || undefined,
    },
    requests: [finalUrl],
  };
}

export function evidenceOf({ status, failure, redirects, finalUrl }: Answer): Record<string, unknown> {
  return { status, failure, ...(redirects.length > 0 && { redirects, finalUrl }) };
}

/** URLs that differ only in an id or their query, or that share a faulty host, share a cause. */
export function causeOf(
  site: CrawledSite,
  url: string,
  { phrase, ofHost }: Pick<ResponseFault, 'phrase' | 'ofHost'>,
): string {
  if (phrase === OFFLINE.phrase) return 'This machine seems to be offline';
  if (!ofHost) return `${templateName(site, url)} ${phrase}`;
  return `${site.nameOf(originOf(url)) === '/' ? 'The site' : new URL(url).host} ${phrase}`;
}

export function templateName(site: CrawledSite, url: string): string {
  const origin = originOf(url);
  return site.nameOf(origin + pathTemplate(url.slice(origin.length).replace(/\?[^#]*/g, '')));
}

function readStatuses(site: CrawledSite): Map<Entry, LinkStatus> {
  const all = new Map<Entry, LinkStatus>();
  for (const entry of site.answered) {
    if (!faultIn(entry.answer, true)) continue;
    const role = roleOf(site, entry);
    const fault = faultOf(site, entry.answer, role);
    // A host may refuse the status check and still serve the page that embeds it.
    if (!fault || (role === 'resource' && site.graph.has(entry, Use.loaded))) continue;
    const seenTwice = entry.earlier !== undefined && faultOf(site, entry.earlier, role)?.state === fault.state;
    all.set(entry, { ...fault, entry, role, seenTwice });
  }
  return all;
}
