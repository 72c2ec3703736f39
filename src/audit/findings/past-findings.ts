import type { Baseline, BaselineFinding } from '../../model/baseline.js';
import { signatureKey } from '../../model/content/signature.js';
import { faultIdOf } from '../../model/faults/fault-ids.js';
import type { Finding } from '../../model/report.js';
import { groupBy } from '../../util/group-by.js';
import { type CrawledSite, isPageFailure, originOf } from '../site/crawled-site.js';
import type { DraftFinding } from './drafts.js';

/** Gives the baseline's findings that a draft repeats. */
export type Matcher = (draft: DraftFinding) => BaselineFinding[];

export function matcherOf(site: CrawledSite): Matcher {
  return site.once(createMatcher);
}

function createMatcher(site: CrawledSite): Matcher {
  const { baseline } = site;
  if (!baseline) return () => [];
  const [byId, byFault] = [idMatcher(site, baseline), faultMatcher(site, baseline)];
  return (draft) => {
    const same = byId(draft);
    return same.length > 0 ? same : byFault(draft);
  };
}

/**
 * An id names the site's own URLs by path, so it holds across hosts. It differs only for an absolute link to a host
 * that just one of the two crawls started on, as when a preview links to production.
 */
function idMatcher(site: CrawledSite, { findings, origins }: Baseline): Matcher {
  const [before, now] = [new Set(origins), new Set(site.record.roots.map(originOf))];
  const placeOf = ({ rule, url }: Pick<Finding, 'rule' | 'url'>): string => `${rule} ${url}`;
  const changedSides = findings.filter(({ url }) => before.has(originOf(url)) !== now.has(originOf(url)));
  const byId = new Map(findings.map((past) => [past.id, past]));
  const byPlace = new Map(changedSides.map((past) => [placeOf(past), past]));
  return (draft) =>
    [byId.get(draft.id) ?? byPlace.get(placeOf(draft)), byId.get(draft.sharedId ?? '')].flatMap((past) => past ?? []);
}

/** An id changes with a minified name, the hash in a file's name or the name of an endpoint. The fault stays the same. */
function faultMatcher(site: CrawledSite, { findings }: Baseline): Matcher {
  const byFault = groupBy(
    findings.filter(({ fault }) => fault),
    ({ fault }) => fault as string,
  );
  return (draft) => {
    const { rule, url, standing, parts } = draft;
    if (rule === 'broken-resource') {
      // Files that differ in a number are other files while the old one is still in use.
      const same = byFault.get(faultIdOf({ script: { url } }, url)?.name as string) ?? [];
      return same.filter((past) => past.rule === rule && !site.find(originOf(url) + signatureKey(past.url)));
    }
    const same = byFault.get((standing ?? parts?.[0]?.standing)?.fault ?? '') ?? [];
    const isHere = ({ url: at, pages = [at] }: BaselineFinding): boolean =>
      pages.map(signatureKey).includes(signatureKey(url));
    return same.filter(
      (past) => (parts || isPageFailure(draft) ? past.rule === rule : true) && (parts || isHere(past)),
    );
  };
}
