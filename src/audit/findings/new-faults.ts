import { FACTS } from '../../model/facts.js';
import type { RuleId } from '../../model/rule-ids.js';
import { plural } from '../../text/plural.js';
import type { CrawledSite } from '../site/crawled-site.js';
import type { Members } from './conclude.js';
import type { DraftFinding } from './drafts.js';
import { matcherOf } from './past-findings.js';

/** With a baseline, a fault of the site's own that is new and was seen twice is an error, unless `rules` names its rule. */
export function withNewFaults(site: CrawledSite, drafts: DraftFinding[]): DraftFinding[] {
  const { baseline, options } = site;
  if (!baseline?.rendered) return drafts;
  const pastOf = matcherOf(site);
  const isNew = (draft: DraftFinding): boolean => {
    const { harmlessFault, standing, level, targetId } = draft;
    if (harmlessFault !== 'fails-if-new' || level === 'info') return false;
    if (site.referrerShot(targetId)?.isGone || (standing && standing.age !== 'new')) return false;
    // The id of a page's `placeholder-text` is the same whatever the placeholder, and only fault ids can tell them apart.
    return (standing && Number(baseline.factsVersion) >= FACTS.faultIds) || pastOf(draft).length === 0;
  };
  // Second loads were chosen before the server's output was read.
  const causeOf = ({ browserCause, cause }: DraftFinding): string => browserCause ?? cause;
  const newFaults = new Set(drafts.filter(isNew));
  const confirmed = new Set([...newFaults].flatMap((draft) => (draft.isSeenTwice ? causeOf(draft) : [])));
  return drafts.map((draft) => {
    if (!newFaults.has(draft) || !confirmed.has(causeOf(draft))) return draft;
    return { ...draft, isNewFault: true, level: options.rules[draft.rule as RuleId] ? draft.level : 'error' };
  });
}

/** A pass says less where the baseline could not tell new faults from old ones. */
export function unseenNotice(members: Members): string[] {
  const unseen = [...members.values()]
    .flat()
    .filter(({ harmlessFault, standing }) => harmlessFault === 'fails-if-new' && standing?.age === 'unseen');
  const pages = [...new Set(unseen.map(({ url }) => url))];
  if (pages.length === 0) return [];
  return [
    `The baseline did not see ${plural(pages.length, 'page')} with a fault as this crawl did, starting with ${pages[0]}, so those faults stay warnings. Make it with the same limits and sign-in.`,
  ];
}
