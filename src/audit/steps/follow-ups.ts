import type { FollowUp, LinkClicks, StepReplay } from '../../model/follow-up.js';
import { controlName, lastStepOf } from '../../model/step.js';
import { groupBy } from '../../util/group-by.js';
import type { CrawledSite } from '../site/crawled-site.js';
import type { Entry } from '../site/entries.js';
import { Use } from '../site/graph.js';
import { templatesOf } from '../site/patterns/templates.js';
import { causeOf } from './problems.js';
import { judgedTrials } from './trials.js';

/** Each replay costs a fresh context and real time. More of one cause would tell nothing new. */
const MAX_REPLAYS_PER_CAUSE = 3;
/** A menu's entries are sections, even where they are named like the records of one template. */
const MAX_MENU_ENTRIES = 12;
/** The links of one page are clicked in one tab, one after another. */
const MAX_LINKS_PER_LOAD = 15;

interface Way {
  from: Entry;
  page: Entry;
}

/** Under --click: first a click on a link to each kind of page, then a replay of each step that looked broken. */
export function stepFollowUps(site: CrawledSite): FollowUp[] {
  if (site.record.options.click !== true) return [];
  return [...linkClicks(site), ...replays(site)];
}

function replays(site: CrawledSite): StepReplay[] {
  const suspects = judgedTrials(site).flatMap((one) => (one.suspected ? { ...one, suspected: one.suspected } : []));
  // The options of one list, or the turns of one "next", that fail alike are one finding.
  const alike = groupBy(
    suspects,
    (one) => `${one.page.id} ${controlName(lastStepOf(one.trial))} ${causeOf(one, one.suspected)}`,
  );
  const distinct = [...alike.values()].flatMap((group) => group.slice(0, 1));
  // Controls and links are counted apart, since the links are clicked later.
  const groups = groupBy(distinct, (one) => `${one.index === undefined} ${causeOf(one, one.suspected)}`);
  return [...groups.values()]
    .flatMap((group) => group.slice(0, MAX_REPLAYS_PER_CAUSE))
    .filter(({ trial }) => !trial.replay)
    .map(({ page, index, suspected }) => ({ kind: 'replay', targetId: page.id, index, pointer: suspected.pointer }));
}

/** A link that no script takes over is only a load, so it has to be on a page with a router. */
function linkClicks(site: CrawledSite): LinkClicks[] {
  const starts = new Map<Entry, Set<string>>();
  const linksOn = (from: Entry): Set<string> => {
    const { first, second } = site.crawl.visitsOf(from.id) ?? {};
    const links = (second ?? first)?.doc?.hasRouter && site.isHealthy(from) ? site.crawl.linksOf(from.id) : [];
    return new Set(links.flatMap(({ kind, url, unseen }) => (kind === 'anchor' && !unseen ? url : [])));
  };
  const hasLink = (from: Entry, page: Entry): boolean =>
    from !== page && (starts.get(from) ?? (starts.set(from, linksOn(from)).get(from) as Set<string>)).has(page.url);
  const homes = [...site.starts].slice(0, 1);
  const ways: Way[] = [];
  const addWayToOneOf = (pages: Entry[]): void => {
    const direct = pages.filter((page) => page.answer?.redirects.length === 0);
    const wayFrom = (startsFor: (page: Entry) => Entry[]): Way | undefined => {
      for (const page of direct) for (const from of startsFor(page)) if (hasLink(from, page)) return { from, page };
      return undefined;
    };
    // Each page that a click starts from costs a load.
    const used = [...new Set([...homes, ...ways.map(({ from }) => from)])];
    const way = wayFrom(() => used) ?? wayFrom((page) => site.graph.referrers(page));
    if (way) ways.push(way);
  };
  const inMenu = site.healthyPages.filter((page) => site.graph.has(page, Use.navigation)).slice(0, MAX_MENU_ENTRIES);
  for (const page of inMenu) addWayToOneOf([page]);
  for (const { pages } of templatesOf(site))
    if (!ways.some(({ page }) => (pages as Entry[]).includes(page))) addWayToOneOf(pages);
  const ofPage = groupBy(ways, ({ from }) => from.url);
  const batchOf = (way: Way): string =>
    `${way.from.id} ${Math.floor(Number(ofPage.get(way.from.url)?.indexOf(way)) / MAX_LINKS_PER_LOAD)}`;
  return [...groupBy(ways, batchOf).values()]
    .filter((batch) => batch.some(({ page }) => !site.crawl.visitsOf(page.id)?.arrival))
    .map((batch) => ({
      kind: 'links',
      targetId: Number(batch[0]?.from.id),
      linkIds: batch.map(({ page }) => page.id),
    }));
}
