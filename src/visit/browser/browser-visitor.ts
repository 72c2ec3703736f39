import { domainOf } from '../../model/party.js';
import type { Outcome } from '../../model/visit.js';
import type { Gate, Visitor, VisitRequest } from '../visitor.js';
import { clickingVisit } from './clicks/clicking-visit.js';
import { Consent } from './consent/consent.js';
import { PageReader } from './reading/reader.js';
import type { Afterwards } from './reading/workplace.js';
import { findBrowser } from './setup/find.js';
import { canGoUnpainted } from './setup/launch.js';
import { type BrowserSettings, createProfile } from './tabs/profile.js';
import type { Tab } from './tabs/tab.js';
import { TabPool } from './tabs/tab-pool.js';
import { traced } from './tracing.js';

/** When the browser dies, every page in it goes down. Only a page that is there again and again is to blame. */
const TRIES_PAST_BROWSER_DEATH = 3;

/** Renders pages in as many tabs as there are visits at once. */
export async function createBrowserVisitor(settings: BrowserSettings, gate: Gate): Promise<Visitor> {
  const executablePath = await findBrowser(settings.options.browser);
  const profile = await createProfile(settings);
  const painted = new TabPool(executablePath, profile, true, settings.notice);
  // Painting what nobody sees costs a sixth of a page's CPU. Second loads keep to a browser with no such economy.
  const mayGoUnpainted = canGoUnpainted(executablePath) && !settings.options.click;
  const unpainted = mayGoUnpainted ? new TabPool(executablePath, profile, false, settings.notice) : undefined;
  let fast = unpainted ?? painted;
  const readers = new WeakMap<Tab, PageReader>();
  let isFirst = true;

  function poolFor({ mode, screenshot, isIsolated }: VisitRequest): TabPool {
    return mode === 'thorough' || screenshot || isIsolated ? painted : fast;
  }

  async function read(
    request: VisitRequest,
    afterwards?: Afterwards,
    pool = poolFor(request),
    tries = 1,
  ): Promise<Outcome> {
    const isThorough = request.mode === 'thorough';
    const domain = domainOf(new URL(request.url).hostname);
    const tab = await pool.take(domain, isThorough);
    if (isFirst) pool.prepare(domain, settings.spareTabs ?? 0);
    isFirst = false;
    if (isThorough) tab.isReusable = false;
    const reader = readers.get(tab) ?? new PageReader(tab, settings, gate);
    readers.set(tab, reader);
    await consent.prepare(tab);
    const outcome = await traced(tab, request.trace, () => reader.visit(request, afterwards)).finally(() =>
      pool.giveBack(tab),
    );
    if (tab.needsPainting) {
      // What one page needs, the site's others are likely to, and none should have to be loaded twice for it.
      fast = painted;
      unpainted?.retire();
      return read(request, afterwards, painted, tries);
    }
    if (!outcome.visit.failure || tries >= TRIES_PAST_BROWSER_DEATH) return outcome;
    const isBlameless = reader.wasHeldUp || (await tab.hasLostBrowser());
    return isBlameless ? read(request, afterwards, pool, tries + 1) : outcome;
  }

  const consent = new Consent(settings.options.consent, gate, read);
  const { click, timeout } = settings.options;
  return {
    visit: (request) =>
      consent.visit(request, () => (click ? clickingVisit(request, read, timeout * 1000) : read(request))),
    async close() {
      await Promise.all([unpainted?.close(), painted.close()]);
      profile.close();
    },
  };
}
