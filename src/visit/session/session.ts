import { isSignInUrl } from '../../model/content/sign-in.js';
import {
  isCredentialName,
  isTokenName,
  partsOfCookie,
  partsOfDatabases,
  partsOfStored,
  secretValues,
} from '../secret-values.js';
import type { Secrets } from '../secrets.js';
import type { StorageState } from '../storage-state.js';
import { type Cookie, CookieJar, cookiesOfHeader, covers, keyOf } from './cookie-jar.js';
import { Rotation } from './rotation.js';

export const STORAGE_AREAS = ['localStorage', 'sessionStorage'] as const;
export type StorageArea = (typeof STORAGE_AREAS)[number];

/** What one origin keeps in the browser. */
export type Stored = Record<StorageArea, Map<string, string>> & { indexedDB?: unknown[] };

export interface SessionSettings {
  /** The user gave something to sign in with. */
  isSignedIn: boolean;
  /** The value of a Cookie header that the user gave. */
  cookieHeader?: string;
  isTrusted(url: URL): boolean;
  secrets: Secrets;
}

/** The newest cookies and stored tokens of a crawl. Every tab and the HTTP client read it and write to it. */
export class Session {
  readonly jar = new CookieJar();
  /** By origin. */
  readonly storage = new Map<string, Stored>();
  readonly rotation = new Rotation();
  readonly isSignedIn: boolean;
  /** Counts the sign-ins. What a request under an earlier one brings back is dropped. */
  signIns = 0;
  /** Counts the changes that a tab cannot take over, so that it has to be replaced. */
  generation = 0;
  /** The names of the cookies that the user gave or the sign-in obtained. */
  private readonly secretNames = new Set<string>();
  private readonly fromHeader = new Map<string, Cookie>();
  private readonly siteHosts = new Set<string>();
  private readonly providers = new Set<string>();
  private readonly updates = new Set<Promise<unknown>>();

  constructor(private readonly settings: SessionSettings) {
    this.isSignedIn = settings.isSignedIn;
    for (const { name } of cookiesOfHeader(settings.cookieHeader ?? '', '')) this.secretNames.add(name);
  }

  /** Replaces all that it holds. */
  signIn(state: StorageState): void {
    const hosts = [...this.siteHosts];
    for (const each of [this.jar.cookies, this.storage, this.fromHeader]) each.clear();
    for (const host of hosts) this.addHeaderCookies(host);
    for (const cookie of state.cookies) {
      this.jar.put(cookie);
      this.secretNames.add(cookie.name);
    }
    for (const { origin, localStorage, sessionStorage = [], indexedDB } of state.origins) {
      const byName = (items: typeof localStorage) => new Map(items.map(({ name, value }) => [name, value]));
      const stored = { localStorage: byName(localStorage), sessionStorage: byName(sessionStorage) };
      this.storage.set(new URL(origin).origin, { ...stored, indexedDB: indexedDB?.length ? indexedDB : undefined });
    }
    this.settings.secrets.add(secretValues({ headers: {}, logins: [], storageState: state }));
    this.signIns++;
    this.generation++;
  }

  /** To be called before a request. The site's hosts are known only one by one, as redirects and links name them. */
  prepareFor(url: URL): void {
    if (this.siteHosts.has(url.hostname) || !this.settings.isTrusted(url)) return;
    this.siteHosts.add(url.hostname);
    this.addHeaderCookies(url.hostname);
  }

  /** Takes in a cookie that the site has set. True if it takes the place of one that signs the user in. */
  keep(cookie: Cookie): boolean {
    for (const [key, given] of this.fromHeader) {
      const isReplaced = given.name === cookie.name && cookie.path === '/' && covers(cookie.domain, given.domain);
      if (isReplaced && key !== keyOf(cookie)) this.jar.cookies.delete(key);
    }
    const before = this.jar.put(cookie);
    if (!this.isSignedIn || before?.value === cookie.value) return false;
    const isCredential = cookie.httpOnly || isCredentialName(cookie.name);
    if (isCredential) this.settings.secrets.addIssued(partsOfCookie(cookie.value));
    return (cookie.httpOnly || isTokenName(cookie.name)) && before !== undefined && !/[cx]srf/i.test(cookie.name);
  }

  /** Takes in a token that a page has stored. Whatever else a page stores is its own, like its cache. */
  store(origin: string, area: StorageArea, name: string, value: string): void {
    const tokens = partsOfStored(name, value, true);
    if (tokens.length === 0) return;
    const stored = this.storage.get(origin) ?? { localStorage: new Map(), sessionStorage: new Map() };
    this.storage.set(origin, stored);
    const before = stored[area].get(name);
    stored[area].set(name, value);
    this.noteTokens(before === undefined ? [] : partsOfStored(name, before, true), tokens);
  }

  /** Takes in an origin's databases if they hold new tokens. True if they do. */
  storeDatabases(origin: string, databases: unknown[]): boolean {
    const stored = this.storage.get(origin);
    const [before, tokens] = [partsOfDatabases(stored?.indexedDB), partsOfDatabases(databases)];
    if (!stored || tokens.every((token) => before.includes(token))) return false;
    stored.indexedDB = databases;
    this.noteTokens(before, tokens);
    this.generation++;
    return true;
  }

  headerCookiesFor({ hostname }: URL): Cookie[] {
    return cookiesOfHeader(this.settings.cookieHeader ?? '', hostname);
  }

  get hasSecretCookies(): boolean {
    return this.secretNames.size > 0;
  }

  isSecretCookie(name: string): boolean {
    return this.secretNames.has(name);
  }

  /** A browser sends a host's cookies to all its ports, where other programs listen. Only a sign-in may go there. */
  withholdsCookiesFrom(url: URL): boolean {
    const isOtherPort = this.siteHosts.has(url.hostname) && !this.settings.isTrusted(url);
    return isOtherPort && this.hasSecretCookies && !this.isProvider(url);
  }

  /** Whether it is an identity provider that knows the user, through which a page may go on its way in. */
  isProvider(url: URL): boolean {
    if (!this.hasSecretCookies || this.settings.isTrusted(url)) return false;
    const knowsUser = () => this.jar.cookiesFor(url).some(({ name }) => this.secretNames.has(name));
    if (isSignInUrl(url) && knowsUser()) this.providers.add(url.origin);
    return this.providers.has(url.origin);
  }

  /** Makes `settled` wait for an update that is on its way. */
  expect(update: Promise<unknown>): void {
    const done: Promise<unknown> = update.catch(() => {}).then(() => this.updates.delete(done));
    this.updates.add(done);
  }

  async settled(): Promise<void> {
    await Promise.all(this.updates);
  }

  private noteTokens(before: string[], tokens: string[]): void {
    this.settings.secrets.addIssued(tokens);
    if (before.some((token) => !tokens.includes(token))) this.rotation.visitsTakeTurns = true;
  }

  private addHeaderCookies(host: string): void {
    for (const cookie of cookiesOfHeader(this.settings.cookieHeader ?? '', host)) {
      this.jar.put(cookie);
      this.fromHeader.set(keyOf(cookie), cookie);
    }
  }
}
