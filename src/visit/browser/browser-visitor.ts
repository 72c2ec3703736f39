import { siteOf } from '../../model/party.js';
import type { Outcome } from '../../model/visit.js';
import type { Gate, Visitor, VisitRequest } from '../visitor.js';
import { findBrowser } from './find.js';
import { TabPool } from './pool.js';
import { type BrowserSettings, createProfile } from './profile.js';
import { PageReader } from './reader.js';
import type { Tab } from './tab.js';

/** When the browser dies, every page in it goes down. Only a page that is there again and again is to blame. */
const TRIES_PAST_BROWSER_DEATH = 3;

/** Renders pages in as many tabs as there are visits at once. The browser starts in the background. */
export async function createBrowserVisitor(settings: BrowserSettings, gate: Gate): Promise<Visitor> {
  const executablePath = await findBrowser(settings.options.browser);
  const profile = await createProfile(settings);
  const pool = new TabPool(executablePath, profile, settings.notice);
  const readers = new WeakMap<Tab, PageReader>();

  async function visit(request: VisitRequest, tries = 1): Promise<Outcome> {
    const isCareful = request.manner === 'careful';
    const tab = await pool.take(siteOf(new URL(request.url).hostname), isCareful);
    if (isCareful) tab.isReusable = false;
    const reader = readers.get(tab) ?? new PageReader(tab, settings, gate);
    readers.set(tab, reader);
    const outcome = await reader.visit(request).finally(() => pool.giveBack(tab));
    const wasTakenDown = outcome.visit.failure !== undefined && tab.page.isClosed();
    return wasTakenDown && tries < TRIES_PAST_BROWSER_DEATH ? visit(request, tries + 1) : outcome;
  }

  return {
    visit: (request) => visit(request),
    async close() {
      await pool.close();
      profile.close();
    },
  };
}
