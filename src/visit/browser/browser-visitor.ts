import { domainOf } from '../../model/party.js';
import { noteTruncation, type Outcome } from '../../model/visit.js';
import type { Gate, Visitor, VisitRequest } from '../visitor.js';
import { Exploration } from './clicks/exploration.js';
import { joinLinks } from './reading/link-lists.js';
import { PageReader } from './reading/reader.js';
import { validLinks } from './reading/validate.js';
import { findBrowser } from './setup/find.js';
import { canGoUnpainted } from './setup/launch.js';
import { type BrowserSettings, createProfile } from './tabs/profile.js';
import type { Tab } from './tabs/tab.js';
import { TabPool } from './tabs/tab-pool.js';
import { traced } from './tracing.js';

/** When the browser dies, every page in it goes down. Only a page that is there again and again is to blame. */
const TRIES_PAST_BROWSER_DEATH = 3;
/** The time for a page's clicks, as a multiple of its deadline. */
const TIMEOUTS_FOR_CLICKING = 2;

type Explore = (outcome: Outcome) => Exploration;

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

  function poolFor({ mode, screenshot }: VisitRequest): TabPool {
    return mode === 'thorough' || screenshot ? painted : fast;
  }

  async function read(request: VisitRequest, explore?: Explore, pool = poolFor(request), tries = 1): Promise<Outcome> {
    const isThorough = request.mode === 'thorough';
    const domain = domainOf(new URL(request.url).hostname);
    const tab = await pool.take(domain, isThorough);
    if (isFirst) pool.prepare(domain, settings.spareTabs ?? 0);
    isFirst = false;
    if (isThorough) tab.isReusable = false;
    const reader = readers.get(tab) ?? new PageReader(tab, settings, gate);
    readers.set(tab, reader);
    const outcome = await traced(tab, request.trace, () => reader.visit(request, explore)).finally(() =>
      pool.giveBack(tab),
    );
    if (tab.needsPainting) {
      // What one page needs, the site's others are likely to, and none should have to be loaded twice for it.
      fast = painted;
      unpainted?.retire();
      return read(request, explore, painted, tries);
    }
    if (!outcome.visit.failure || tries >= TRIES_PAST_BROWSER_DEATH) return outcome;
    const isBlameless = reader.wasHeldUp || (await tab.hasLostBrowser());
    return isBlameless ? read(request, explore, pool, tries + 1) : outcome;
  }

  /** A page that clicks have changed is loaded again in another tab, where nothing that they stored can be sent. */
  async function readAndClick(request: VisitRequest): Promise<Outcome> {
    const clickingMs = settings.options.timeout * 1000 * TIMEOUTS_FOR_CLICKING;
    let exploration: Exploration | undefined;
    const explore: Explore = ({ visit }) => {
      exploration ??= new Exploration(visit.finalUrl, performance.now() + clickingMs);
      return exploration;
    };
    const outcome = await read(request, explore);
    const { doc } = outcome.visit;
    if (!exploration || !doc) return outcome;
    while (exploration.wantsFreshPage) {
      const again = await read({ url: request.url, layout: request.layout }, explore);
      if (!again.visit.doc) break;
    }
    if (!exploration.isComplete) noteTruncation(doc, 'links');
    return { ...outcome, links: joinLinks(outcome.links, validLinks(exploration.links)) };
  }

  return {
    visit(request) {
      const wantsLinks = request.mode !== 'probe' && request.pointer?.to !== 'link' && !request.trace;
      return settings.options.click && wantsLinks ? readAndClick(request) : read(request);
    },
    async close() {
      await Promise.all([unpainted?.close(), painted.close()]);
      profile.close();
    },
  };
}
