import { pathTemplate } from '../model/url.js';
import type { Answer, Answered, Entry } from './entries.js';
import { type Fault, faultIn, faultInAction } from './fault.js';
import { Use } from './graph.js';
import { isRemote } from './offline.js';
import { type Found, originOf, type Site } from './site.js';

/** Decides which rule reports a target, so that no target is reported by two. */
export type Role = 'link' | 'resource' | 'form';

/** The fault of a target's latest answer. */
export interface Verdict extends Fault {
  entry: Answered;
  role: Role;
  /** The visit before it had the same verdict. */
  seenTwice: boolean;
}

const OFFLINE: Fault = { verdict: 'unverified', phrase: 'could not be checked, as this machine seems to be offline' };

export function verdicts(site: Site): Map<Entry, Verdict> {
  return site.once(judgeAll);
}

export function verdictsOf(site: Site, verdict: Fault['verdict'], role?: Role): Verdict[] {
  return [...verdicts(site).values()].filter((each) => each.verdict === verdict && (!role || each.role === role));
}

export function roleOf(site: Site, entry: Entry): Role {
  const { graph } = site;
  const isLinked = graph.has(entry, Use.link) || entry.inSitemap || site.starts.has(entry);
  if (graph.has(entry, Use.asset) && (!isLinked || entry.kind === 'resource')) return 'resource';
  return graph.has(entry, Use.form) && !isLinked ? 'form' : 'link';
}

export function faultOf(site: Site, answer: Answer, role: Role = 'link'): Fault | undefined {
  if (!faultIn(answer, true)) return undefined;
  const isCrawled = site.isCrawledOrigin(answer.finalUrl);
  if (site.offline && !isCrawled && isRemote(answer.finalUrl)) return OFFLINE;
  return (role === 'form' ? faultInAction : faultIn)(answer, isCrawled);
}

/** The problem that a verdict amounts to. `subject` names the target, as in "The image". */
export function problemOf(site: Site, verdict: Verdict, subject: string): Found {
  const { entry, phrase, mild, seenTwice } = verdict;
  const { finalUrl, redirects } = entry.answer;
  const isUnconfirmed = verdict.verdict !== 'unverified' && !seenTwice;
  const detour =
    redirects.length > 0 && verdict.verdict !== 'loop' ? `redirects to ${site.nameOf(finalUrl)}, which ` : '';
  return {
    targetId: entry.id,
    message: `${subject} ${detour}${phrase}${isUnconfirmed ? ' (seen only once)' : ''}.`,
    cause: causeOf(site, verdict.verdict === 'loop' ? entry.url : finalUrl, verdict),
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
export function causeOf(site: Site, url: string, { phrase, ofHost }: Pick<Fault, 'phrase' | 'ofHost'>): string {
  if (phrase === OFFLINE.phrase) return 'This machine seems to be offline';
  if (!ofHost) return `${templateName(site, url)} ${phrase}`;
  return `${site.nameOf(originOf(url)) === '/' ? 'The site' : new URL(url).host} ${phrase}`;
}

export function templateName(site: Site, url: string): string {
  const origin = originOf(url);
  return site.nameOf(origin + pathTemplate(url.slice(origin.length).replace(/\?[^#]*/g, '')));
}

function judgeAll(site: Site): Map<Entry, Verdict> {
  const all = new Map<Entry, Verdict>();
  for (const entry of site.answered) {
    if (!faultIn(entry.answer, true)) continue;
    const role = roleOf(site, entry);
    const fault = faultOf(site, entry.answer, role);
    // A host may refuse the status check and still serve the page that embeds it.
    if (!fault || (role === 'resource' && site.graph.has(entry, Use.loaded))) continue;
    const seenTwice = entry.earlier !== undefined && faultOf(site, entry.earlier, role)?.verdict === fault.verdict;
    all.set(entry, { ...fault, entry, role, seenTwice });
  }
  return all;
}
