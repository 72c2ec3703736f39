import type { ConsentAnswer } from '../../../model/content/consent.js';
import { consentRequestIn, isConsentWall } from '../../../model/content/consent-request.js';
import type { Outcome } from '../../../model/visit.js';
import type { Options } from '../../../options/schema.js';
import { keyOf } from '../../session/cookie-jar.js';
import type { RequestPolicy, VisitRequest } from '../../visitor.js';
import { joinLinks } from '../reading/link-lists.js';
import type { Read } from '../reading/workplace.js';
import type { Tab } from '../tabs/tab.js';
import type { Answered } from './answering.js';

/** A text may only seem to ask, as a cookie policy does. Each try costs a load. */
const MAX_TRIES = 4;
/** Enough of a request to know it again. */
const KEY_CHARS = 60;
/** Where consent tools keep the frames that hold their dialogs. */
const CONSENT_FRAME = /consent|privacy-?(mgmt|manager)|[./]cmp[./]/i;

/** Answers a site's request for consent once, and gives every tab what the site stored of that. */
export class Consent {
  private readonly answers: Answered[] = [];
  /** By origin and request. */
  private readonly tries = new Map<string, Promise<Answered | undefined>>();
  private readonly answersKnownTo = new WeakMap<Tab, number>();

  constructor(
    private readonly choice: Options['consent'],
    private readonly policy: RequestPolicy,
    private readonly read: Read,
  ) {}

  async prepare(tab: Tab): Promise<void> {
    const news = this.answers.slice(this.answersKnownTo.get(tab) ?? 0);
    this.answersKnownTo.set(tab, this.answers.length);
    const context = tab.page.context();
    const { jar } = tab.profile.settings.access.session;
    for (const { cookies: stored, origin, items } of news) {
      // The session may have a newer value by now.
      const cookies = stored.filter((cookie) => !jar.cookies.has(keyOf({ ...cookie })));
      const restore = `if (location.origin === ${JSON.stringify(origin)})
        for (const [area, name, value] of ${JSON.stringify(items)}) try { window[area].getItem(name) ?? window[area].setItem(name, value); } catch {}`;
      // A tab that has died is noticed by its visit.
      await Promise.all([context.addCookies(cookies), items.length > 0 && context.addInitScript(restore)]).catch(
        () => {},
      );
    }
  }

  /** Loads the page, and if it asks for consent, again once that has been answered. */
  async visit(request: VisitRequest, load: () => Promise<Outcome>): Promise<Outcome> {
    const answersBefore = this.answers.length;
    const outcome = await load();
    const asked = this.choice === 'ignore' || request.mode === 'probe' ? undefined : requestIn(outcome);
    if (asked === undefined) return outcome;
    const answered = await this.answer(request.url, `${new URL(request.url).origin} ${asked.slice(0, KEY_CHARS)}`);
    if (!answered) return outcome;
    const isRemembered = answered.cookies.length + answered.items.length > 0;
    const isNews = this.answers.indexOf(answered) >= answersBefore;
    const latest = isRemembered && isNews ? await load() : outcome;
    if (latest.visit.doc) latest.visit.doc.consent = answered.answer;
    return isRemembered || !isNews ? latest : { ...latest, links: joinLinks(latest.links, answered.links) };
  }

  private async answer(url: string, key: string): Promise<Answered | undefined> {
    if (!this.tries.has(key) && this.tries.size < MAX_TRIES) this.tries.set(key, this.answerAt(url));
    return this.tries.get(key);
  }

  private async answerAt(url: string): Promise<Answered | undefined> {
    const { answerConsent } = await import('./answering.js');
    const wanted: ConsentAnswer = this.choice === 'accept' ? 'accepted' : 'rejected';
    let answered: Answered | undefined;
    await this.read({ url, mode: 'thorough', isFirstLoad: true }, async (place) => {
      answered = await answerConsent(place, this.policy, wanted).catch(() => undefined);
    });
    if (answered) this.answers.push(answered);
    return answered;
  }
}

function requestIn({ visit: { render, redirects, finalUrl }, links }: Outcome): string | undefined {
  if (!render) return undefined;
  const frame = links.find(({ kind, url }) => kind === 'frame' && CONSENT_FRAME.test(url));
  const isWall = redirects.length > 0 && isConsentWall(render.view);
  return consentRequestIn(render.view) ?? (isWall ? new URL(finalUrl).pathname : frame && new URL(frame.url).origin);
}
