import type { FollowUp, ReferrerLook, SecondLook, Suspicion } from '../model/follow-up.js';
import type { SavedCrawl } from '../model/saved-crawl.js';
import type { Throttled, Visit } from '../model/visit.js';
import type { AuditOptions, Options } from '../options/schema.js';
import { assetFailures, isPageForFile } from './assets.js';
import { type Entry, inReportOrder } from './entries.js';
import { faultIn } from './fault.js';
import { purposeOf } from './pages/endpoints.js';
import { pageFollowUps, pageSuspicion } from './pages/index.js';
import { parameterProbes } from './parameters.js';
import { Site } from './site.js';
import { faultOf, verdicts } from './verdicts.js';

/** Each costs a page load in a fresh context, and nobody looks through more pictures than this. */
const MAX_REFERRER_SHOTS = 50;

/** Whether a visit must be made again before it is believed. */
export function suspicionOf(visit: Visit, options: AuditOptions): Suspicion | undefined {
  const fault = faultIn(visit, true);
  if (!fault) return pageSuspicion(visit, options);
  // A 405 is what a form's action should say. Whether the URL is one shows only once all links are known.
  return fault.verdict === 'unverified' || visit.status === 405 ? undefined : {};
}

/** The request that was told to wait, if the page may look broken for that. Error trackers get a 429 all day. */
export function throttlingOf(visit: Visit, options: AuditOptions): Throttled | undefined {
  const needed = visit.render?.throttled?.find((one) => purposeOf({ ...one, outcome: 'http-error' }) !== 'telemetry');
  return needed && pageSuspicion(visit, options) ? needed : undefined;
}

/** What the audit wants observed that the store lacks. Each stage waits for the one before it, whose results it needs. */
export function followUps(crawl: SavedCrawl, options: Options): FollowUp[] {
  const forPages = options.render ? pageFollowUps(crawl, options) : [];
  if (forPages.length > 0) return forPages;
  const site = new Site(crawl, options);
  const looks = secondLooks(site);
  if (looks.length > 0) return looks;
  return [
    ...(options.render ? referrerLooks(site, options) : []),
    ...(options.parameterAudit ? parameterProbes(site) : []),
  ];
}

function secondLooks(site: Site): SecondLook[] {
  return site.answered
    .filter((entry) => {
      if (entry.earlier) return false;
      const fault = faultOf(site, entry.answer, entry.formMethod ? 'form' : 'link');
      return fault ? fault.verdict !== 'unverified' : isPageForFile(site, entry);
    })
    .map(({ id }) => ({ kind: 'second-look', targetId: id }));
}

/** One for each asset that needs a second sighting, and one for a picture of each broken target, the site's own first. */
function referrerLooks(site: Site, { screenshots }: Options): ReferrerLook[] {
  const looks = new Map<Entry, Entry | undefined>();
  const pictures = new Map<Entry, Entry | undefined>();
  for (const { entry, kind, pages, sightings } of assetFailures(site)) {
    if (verdicts(site).get(entry)?.verdict === 'dead') continue;
    if (sightings === 1 && site.isFirstParty(entry.url)) looks.set(entry, pages[0]);
    else if (kind === 'image') pictures.set(entry, pages[0]);
  }
  for (const { entry, verdict, role } of verdicts(site).values()) {
    const isVisible = role !== 'resource' || site.graph.assetKindOf(entry) === 'image';
    const referrer = verdict !== 'unverified' && isVisible ? site.graph.referrers(entry)[0] : undefined;
    if (referrer) pictures.set(entry, referrer);
  }
  const wanted = screenshots === 'none' ? [] : [...pictures.keys()].sort(inReportOrder).slice(0, MAX_REFERRER_SHOTS);
  for (const entry of wanted) looks.set(entry, pictures.get(entry));

  return [...looks].flatMap(([{ id }, referrer]) =>
    referrer && !site.referrerShot(id) ? { kind: 'referrer' as const, targetId: id, referrerId: referrer.id } : [],
  );
}
