import { domainOf } from '../../model/url/party.js';
import type { Outcome } from '../../model/visit.js';
import type { RequestPolicy, Visitor, VisitRequest } from '../visitor.js';
import { clickingVisit } from './clicks/clicking-visit.js';
import { Consent } from './consent/consent.js';
import { IssuedTokens } from './network/issued-tokens.js';
import { PageReader } from './reading/reader.js';
import type { Afterwards } from './reading/workplace.js';
import { findBrowser } from './setup/find.js';
import { type BrowserSettings, createProfile } from './tabs/profile.js';
import type { Tab } from './tabs/tab.js';
import { TabPool } from './tabs/tab-pool.js';
import { traced } from './tracing.js';

/** When the browser dies, every page in it goes down. Only a page that is there again and again is to blame. */
const TRIES_PAST_BROWSER_DEATH = 3;

/** Renders pages in as many tabs as there are visits at once. */
export async function createBrowserVisitor(settings: BrowserSettings, policy: RequestPolicy): Promise<Visitor> {
  const executablePath = await findBrowser(settings.options.browser);
  const profile = await createProfile(settings);
  const pool = new TabPool(executablePath, profile, settings.notice);
  const readers = new WeakMap<Tab, PageReader>();
  const tokens = new WeakMap<Tab, IssuedTokens>();
  let isFirst = true;

  /** One load in one tab. */
  async function attempt(request: VisitRequest, afterwards?: Afterwards) {
    const isThorough = request.mode === 'thorough';
    const domain = domainOf(new URL(request.url).hostname);
    const tab = await pool.take(domain, isThorough);
    if (isFirst) pool.prepare(domain, settings.spareTabs ?? 0);
    isFirst = false;
    if (isThorough) tab.isReusable = false;
    const reader = readers.get(tab) ?? new PageReader(tab, settings, policy);
    readers.set(tab, reader);
    await consent.prepare(tab);
    const issued = tokens.get(tab) ?? new IssuedTokens(tab.page, settings);
    tokens.set(tab, issued);
    const outcome = await traced(tab, request.trace, () => reader.visit(request, afterwards)).finally(() =>
      pool.giveBack(tab),
    );
    issued.renew();
    return { ...outcome, tried: { tab, wasHeldUp: reader.wasHeldUp } };
  }

  async function read(request: VisitRequest, afterwards?: Afterwards, tries = 1): Promise<Outcome> {
    const { creations } = settings.access;
    const result = await creations.around(request.url, (url) => attempt({ ...request, url }, afterwards));
    if (!('tried' in result)) return { ...result, links: [] };
    const { tried, ...outcome } = result;
    if (!outcome.visit.failure || tries >= TRIES_PAST_BROWSER_DEATH) return outcome;
    const isBlameless = tried.wasHeldUp || (await tried.tab.hasLostBrowser());
    return isBlameless ? read(request, afterwards, tries + 1) : outcome;
  }

  const consent = new Consent(settings.options.consent, policy, read);
  const { click } = settings.options;
  return {
    visit: (request) => consent.visit(request, () => (click ? clickingVisit(request, read, policy) : read(request))),
    async close() {
      await pool.close();
      profile.close();
    },
  };
}
