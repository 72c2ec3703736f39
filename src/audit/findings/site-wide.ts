import { groupBy } from '../../util/group-by.js';
import { PAGE_RULES } from '../page/index.js';
import type { Problem } from '../rule.js';
import type { CrawledSite } from '../site/crawled-site.js';

interface Member {
  id: string;
  sharedId?: string;
  targetId: number;
  level: string;
  isNewFault?: boolean;
}

const ABOUT_A_PAGE: ReadonlySet<string> = new Set(PAGE_RULES.map(({ id }) => id));
/** Two pages with one warning are a coincidence as often as a shared template. */
const MIN_PAGES = 3;
/** As many share a template, however large the site is. */
const MANY_PAGES = 10;

/** Equal for problems that say the same of different pages. Undefined for those that are not about what a page holds. */
export function siteWideKeyOf({ rule, cause, key, message }: Problem & { rule: string }): string | undefined {
  if (rule === 'broken-fragment' || rule === 'new-noindex') return cause;
  return ABOUT_A_PAGE.has(rule) ? `${cause}\n${key ?? message}` : undefined;
}

export function readPageCount(site: CrawledSite): number {
  return site.once(countReadPages);
}

/** Gives the id under which a draft is listed: one for all pages if it is a warning or a new fault that many of them have. */
export function listedIdTest(site: CrawledSite, drafts: Member[]): (draft: Member) => string {
  const mayBeShared = ({ level, sharedId, isNewFault }: Member): boolean =>
    (level === 'warning' || isNewFault === true) && sharedId !== undefined;
  const siteWide = new Set<string | undefined>();
  for (const [sharedId, members] of groupBy(drafts.filter(mayBeShared), (draft) => draft.sharedId as string)) {
    const pages = new Set(members.map(({ targetId }) => site.landing(site.entry(targetId)))).size;
    if (pages >= MANY_PAGES || (pages >= MIN_PAGES && pages > site.once(countLoadedPages) / 2)) siteWide.add(sharedId);
  }
  return (draft) => (mayBeShared(draft) && siteWide.has(draft.sharedId) ? (draft.sharedId as string) : draft.id);
}

/** What goes wrong as an application starts shows on no page that was moved to. */
function countLoadedPages(site: CrawledSite): number {
  return readPageCount(site) - site.answered.filter(({ answer }) => answer.move).length;
}

function countReadPages(site: CrawledSite): number {
  return site.answered.filter((entry) => entry.answer.doc && site.landing(entry) === entry).length;
}
