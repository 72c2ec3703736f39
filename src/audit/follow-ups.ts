import type { FollowUp, ReferrerLoad, SecondLoad, Suspicion, ThumbnailLoad } from '../model/follow-up.js';
import type { Throttled } from '../model/render.js';
import type { SavedCrawl } from '../model/saved-crawl.js';
import { learnTemplates } from '../model/url/templates.js';
import type { Visit } from '../model/visit.js';
import type { AuditOptions, Options } from '../options/schema.js';
import { groupBy } from '../util/group-by.js';
import { pageLoads, pageProbes, pageSuspicion } from './page/index.js';
import { isTracking } from './page/measure/purpose.js';
import { CrawledSite } from './site/crawled-site.js';
import { type Entry, inReportOrder } from './site/entries.js';
import { assetFailures, isOnlyStyle, isPageForFile } from './site/links/assets.js';
import { faultOf, linkStatuses } from './site/links/link-status.js';
import { faultIn } from './site/links/response-fault.js';
import { parameterProbes } from './site/patterns/parameters.js';
import { stepFollowUps } from './steps/follow-ups.js';

/** Each costs a page load in a fresh context, and nobody looks through more pictures than this. */
const MAX_REFERRER_SHOTS = 50;
const MAX_THUMBNAILS = 200;
const MAX_WARNING_PICTURES = 10;
/** Warnings about what a page shows. A warning has no second load, which is what takes a screenshot. */
const VISIBLE_WARNINGS = ['placeholder-text', 'covered-page', 'invisible-text', 'unstyled-page'];

/** Whether a visit must be made again before it is believed. */
export function suspicionOf(visit: Visit, options: AuditOptions): Suspicion | undefined {
  const fault = faultIn(visit, true);
  if (!fault) return pageSuspicion(visit, options);
  // A 405 is what a form's action should say. Whether the URL is one shows only once all links are known.
  return fault.state === 'unverified' || visit.status === 405 ? undefined : {};
}

/** The request that was told to wait, if the page may look broken for that. Error trackers get a 429 all day. */
export function throttlingOf(visit: Visit, options: AuditOptions): Throttled | undefined {
  const needed = visit.render?.throttled?.find((one) => !isTracking(one));
  return needed && pageSuspicion(visit, options) ? needed : undefined;
}

/** What the audit wants observed that the store lacks. Each stage waits for the one before it, whose results it needs. */
export function followUps(crawl: SavedCrawl, options: Options): FollowUp[] {
  const isRendered = options.render && crawl.record().options.render !== false;
  const probes = isRendered ? pageProbes(crawl) : [];
  if (probes.length > 0) return probes;
  const site = new CrawledSite(crawl, options);
  const ofPages = isRendered ? pageLoads(crawl, site.norms, options) : [];
  if (ofPages.length > 0) return ofPages;
  const loads = secondLoads(site);
  if (loads.length > 0) return loads;
  return [
    ...(options.render ? referrerLoads(site, options) : []),
    ...(options.render && options.screenshots !== 'none' ? warningPictures(site) : []),
    ...(options.render && options.screenshots === 'templates' ? thumbnailLoads(site) : []),
    ...(options.render ? stepFollowUps(site) : []),
    ...(options.parameterAudit ? parameterProbes(site) : []),
  ];
}

function secondLoads(site: CrawledSite): SecondLoad[] {
  return site.answered
    .filter((entry) => {
      if (entry.earlier) return false;
      const fault = faultOf(site, entry.answer, entry.formMethod ? 'form' : 'link');
      return fault ? fault.state !== 'unverified' : isPageForFile(site, entry);
    })
    .map(({ id }) => ({ kind: 'second-load', targetId: id }));
}

/** One for each asset that needs a second sighting, and one for a picture of each broken target, the site's own first. */
function referrerLoads(site: CrawledSite, { screenshots }: Options): ReferrerLoad[] {
  const loads = new Map<Entry, Entry | undefined>();
  const pictures = new Map<Entry, Entry | undefined>();
  for (const { entry, kind, pages, sightings } of assetFailures(site)) {
    if (linkStatuses(site).get(entry)?.state === 'dead' && kind !== 'script') continue;
    if ((sightings === 1 || kind === 'script') && (site.isFirstParty(entry.url) || isOnlyStyle(site, entry)))
      loads.set(entry, pages[0]);
    else if (kind === 'image') pictures.set(entry, pages[0]);
  }
  for (const { entry, state, role } of linkStatuses(site).values()) {
    const isVisible =
      role === 'resource' ? site.graph.assetKindOf(entry) === 'image' : !site.graph.isOnlyDeclared(entry);
    const referrer = state !== 'unverified' && isVisible ? site.graph.referrers(entry)[0] : undefined;
    if (referrer && !site.isUnseen(entry)) pictures.set(entry, referrer);
  }
  const wanted = screenshots === 'none' ? [] : [...pictures.keys()].sort(inReportOrder).slice(0, MAX_REFERRER_SHOTS);
  for (const entry of wanted) loads.set(entry, pictures.get(entry));

  return [...loads].flatMap(([{ id }, referrer]) =>
    referrer && !site.referrerShot(id) ? { kind: 'referrer' as const, targetId: id, referrerId: referrer.id } : [],
  );
}

/** Of the first page of each cause. */
function warningPictures(site: CrawledSite): ThumbnailLoad[] {
  const visible = site.pageProblems
    .filter(({ rule }) => VISIBLE_WARNINGS.includes(rule))
    .sort((a, b) => inReportOrder(site.entry(a.targetId), site.entry(b.targetId)));
  return [...groupBy(visible, ({ cause }) => cause).values()]
    .slice(0, MAX_WARNING_PICTURES)
    .flatMap(([first]) =>
      first && !site.entry(first.targetId).screenshot
        ? { kind: 'thumbnail', targetId: first.targetId, pointer: first.pointer }
        : [],
    );
}

/** Of the first healthy page of each template. */
function thumbnailLoads({ healthyPages }: CrawledSite): ThumbnailLoad[] {
  const templateOf = learnTemplates(healthyPages.map(({ url }) => url));
  const templates = [...groupBy(healthyPages, ({ url }) => templateOf(url)).values()].slice(0, MAX_THUMBNAILS);
  return templates.flatMap(([first]) => (first && !first.screenshot ? { kind: 'thumbnail', targetId: first.id } : []));
}
