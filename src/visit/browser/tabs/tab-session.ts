import type { CDPSession, Page } from 'playwright';
import { within } from '../../deadline.js';
import { isTokenName, partsOfStored } from '../../secret-values.js';
import { type Cookie, keyOf } from '../../session/cookie-jar.js';
import { type Session, STORAGE_AREAS, type StorageArea } from '../../session/session.js';

/** As much of a tab as this needs. */
interface Tab {
  page: Page;
  cdp: CDPSession;
  visits: number;
  url: string;
  evaluate(expression: string): Promise<unknown>;
}

/** Storage can be written only from a document of its origin. This one is made up here, and the site never hears of it. */
const BLANK_PATH = '/.rendercrawl-blank';
/** A browser that does not answer in this time is the watchdog's to deal with. */
const SYNC_MS = 10_000;
const EXPIRED = 1;

type Item = [area: StorageArea, name: string, value: string];

export function isBlankPage(url: string): boolean {
  return url.endsWith(BLANK_PATH);
}

/** Keeps one tab in step with the crawl's session. Only what has changed on one side is copied to the other. */
export class TabSession {
  /** The page gets false answers or clicks, so nothing that it stores or deletes is shared, but for a renewed token. */
  isMisled = false;
  private generation: number;
  private readonly signIns: number;
  /** What the tab is known to hold. */
  private cookies = new Map<string, Cookie>();
  private readonly items = new Map<string, string>();
  private queue: Promise<unknown> = Promise.resolve();
  /** What it held besides those when it was shut, such as the cookie of another site's consent tool. */
  private unshared: Cookie[] = [];
  private isShut = false;
  private hasNewDatabases = false;

  /** The tab's context was made with the databases of `generation`. */
  constructor(
    private readonly tab: Tab,
    private readonly session: Session,
    private readonly isOwn: (url: URL) => boolean,
    generation: number,
  ) {
    this.generation = generation;
    this.signIns = session.signIns;
    if (session.isSignedIn) this.watchStorage();
  }

  get isStale(): boolean {
    return this.generation !== this.session.generation;
  }

  /** A part of the session lies in IndexedDB, which only a new context can be given. */
  get hasDatabases(): boolean {
    return [...this.session.storage.values()].some(({ indexedDB }) => indexedDB);
  }

  /** Before a visit. */
  async push(): Promise<void> {
    await this.pushCookies();
    for (const origin of this.session.storage.keys()) {
      const items = this.isOwn(new URL(origin)) ? this.missingItems(origin) : [];
      if (items.length > 0) await within(SYNC_MS, this.write(origin, items)).catch(() => {});
    }
  }

  /** After a visit. */
  async pull(): Promise<void> {
    if (this.isShut) return;
    await Promise.all([this.pullCookies({ isVisitOver: true }), within(SYNC_MS, this.pullDatabases()).catch(() => {})]);
  }

  /** The tab's web storage has been emptied. */
  forgetItems(): void {
    this.items.clear();
  }

  /** What the page stores or deletes from now on stays in this tab, but for a renewed cookie. */
  async shut(): Promise<void> {
    const pulling = this.pull();
    this.isShut = true;
    await pulling;
    const held = await this.tab.page.context().cookies();
    this.unshared = held.map((one) => ({ ...one })).filter((one) => !this.cookies.has(keyOf(one)));
    this.isMisled = true;
  }

  /** Drops the cookies of a tab that was shut, and whose storage has been emptied. The next push fills both again. */
  async reopen(): Promise<void> {
    await this.queue;
    const context = this.tab.page.context();
    await context.clearCookies();
    await context.addCookies(this.unshared.filter((cookie) => !this.session.jar.cookies.has(keyOf(cookie))));
    this.cookies.clear();
    this.items.clear();
    this.isShut = this.isMisled = false;
  }

  async pushCookies(): Promise<void> {
    await this.inTurn(async () => {
      const newest = this.session.jar.cookies;
      const changed = [...newest].filter(([key, cookie]) => !isSame(this.cookies.get(key), cookie));
      const gone = [...this.cookies].filter(([key]) => !newest.has(key));
      if (changed.length + gone.length === 0 || this.signIns !== this.session.signIns) return;
      for (const [key, cookie] of changed) this.cookies.set(key, cookie);
      for (const [key] of gone) this.cookies.delete(key);
      const all = [
        ...gone.map(([, cookie]) => ({ ...cookie, expires: EXPIRED })),
        ...changed.map(([, cookie]) => cookie),
      ];
      const context = this.tab.page.context();
      // One cookie that the browser refuses must not keep the others out.
      await context.addCookies(all).catch(() => Promise.allSettled(all.map((cookie) => context.addCookies([cookie]))));
    });
  }

  /** True if a new cookie took the place of one that signs the user in. */
  async pullCookies({ isVisitOver = false } = {}): Promise<boolean> {
    const hasRotated = await this.inTurn(async () => {
      const { session } = this;
      const isWanted = ({ domain }: Cookie): boolean => session.isSignedIn || this.isOwnDomain(domain);
      const held = new Map((await this.tab.page.context().cookies()).map((one) => [keyOf({ ...one }), { ...one }]));
      if (this.signIns !== session.signIns) return false;
      const isNewest = (key: string) => session.jar.cookies.get(key)?.value === this.cookies.get(key)?.value;
      for (const [key, cookie] of this.cookies) {
        if (held.has(key) || !isWanted(cookie)) continue;
        if (isNewest(key) && !this.isMisled) session.jar.cookies.delete(key);
        this.cookies.delete(key);
      }
      let rotates = false;
      for (const [key, cookie] of held) {
        const before = this.cookies.get(key);
        if (isSame(before, cookie) || !isWanted(cookie)) continue;
        const isShared = !this.isMisled || (cookie.value && (cookie.httpOnly || isTokenName(cookie.name)));
        // Once it is noted, the next push takes it away again.
        if (!isShared && !isVisitOver) continue;
        if (isShared && (before?.value !== cookie.value || isNewest(key))) rotates = session.keep(cookie) || rotates;
        this.cookies.set(key, cookie);
      }
      return rotates;
    });
    return hasRotated === true;
  }

  private isOwnDomain(domain: string): boolean {
    const address = `http://${domain.replace(/^\./, '')}`;
    return URL.canParse(address) && this.isOwn(new URL(address));
  }

  /** It fails when the tab has closed, and then nothing is left to copy. */
  private inTurn(work: () => Promise<unknown>): Promise<unknown> {
    this.queue = this.queue.then(() => within(SYNC_MS, work())).catch(() => {});
    return this.queue;
  }

  private async pullDatabases(): Promise<void> {
    const { session, tab } = this;
    if (!this.hasNewDatabases || this.isStale || this.isMisled) return;
    this.hasNewDatabases = false;
    const { origins } = await tab.page.context().storageState({ indexedDB: true });
    for (const { origin, indexedDB = [] } of origins as { origin: string; indexedDB?: unknown[] }[]) {
      if (!this.isStale && session.storeDatabases(origin, indexedDB)) this.generation = session.generation;
    }
  }

  /** By events, which also come from a page that has since moved on or hung. */
  private watchStorage(): void {
    const { cdp, page } = this.tab;
    type Place = { securityOrigin?: string; isLocalStorage: boolean };
    const placeOf = ({ securityOrigin = '', isLocalStorage }: Place): [string, StorageArea] => [
      securityOrigin,
      isLocalStorage ? 'localStorage' : 'sessionStorage',
    ];
    const note = ({ storageId, key, newValue }: { storageId: Place; key: string; newValue: string }): void => {
      const [origin, area] = placeOf(storageId);
      const isOurs = this.items.get(itemKey(origin, area, key)) === newValue;
      this.items.set(itemKey(origin, area, key), newValue);
      if (isOurs || this.isShut || this.signIns !== this.session.signIns) return;
      if (this.isMisled && partsOfStored(key, newValue, true).length === 0) return;
      if (URL.canParse(origin) && this.isOwn(new URL(origin))) this.session.store(origin, area, key, newValue);
    };
    cdp.on('DOMStorage.domStorageItemAdded', note).on('DOMStorage.domStorageItemUpdated', note);
    // A page that throws the token away signs out only itself.
    cdp.on('DOMStorage.domStorageItemRemoved', ({ storageId, key }) =>
      this.items.delete(itemKey(...placeOf(storageId), key)),
    );
    cdp.on('DOMStorage.domStorageItemsCleared', () => this.items.clear());
    cdp.send('DOMStorage.enable').catch(() => {});
    cdp.on('Fetch.requestPaused', ({ requestId, request }) => {
      if (!isBlankPage(request.url)) return;
      const responseHeaders = [{ name: 'content-type', value: 'text/html' }];
      const body = btoa('<link rel="icon" href="data:,">');
      cdp.send('Fetch.fulfillRequest', { requestId, responseCode: 200, responseHeaders, body }).catch(() => {});
    });
    const { hasDatabases } = this;
    page.on('framenavigated', () => {
      this.hasNewDatabases = hasDatabases;
    });
  }

  /** Tokens that the tab has an older value of, and settings that it lacks. */
  private missingItems(origin: string): Item[] {
    return STORAGE_AREAS.flatMap((area) =>
      [...(this.session.storage.get(origin)?.[area] ?? [])].flatMap(([name, value]): Item[] => {
        const held = this.items.get(itemKey(origin, area, name));
        const isMissing = held === undefined || (held !== value && partsOfStored(name, value, true).length > 0);
        return isMissing ? [[area, name, value]] : [];
      }),
    );
  }

  private async write(origin: string, items: Item[]): Promise<void> {
    const { tab } = this;
    for (const [area, name, value] of items) this.items.set(itemKey(origin, area, name), value);
    // A tab that has been used intercepts its documents already.
    if (tab.visits === 0) await tab.cdp.send('Fetch.enable', { patterns: [{ urlPattern: `*${BLANK_PATH}` }] });
    await tab.page.goto(origin + BLANK_PATH, { waitUntil: 'commit' });
    tab.url = origin + BLANK_PATH;
    await tab.evaluate(`for (const [area, name, value] of ${JSON.stringify(items)}) window[area].setItem(name, value)`);
  }
}

function itemKey(origin: string, area: StorageArea, name: string): string {
  return `${origin} ${area} ${name}`;
}

function isSame(a: Cookie | undefined, b: Cookie): boolean {
  return a?.value === b.value && Math.abs(a.expires - b.expires) < 1;
}
