import { decoded } from '../model/url/url.js';
import type { StorageState } from './storage-state.js';

export interface SecretSources {
  /** By name, in lower case. */
  headers: Record<string, string>;
  /** Each as `user:password`. */
  logins: string[];
  storageState?: StorageState;
}

const MIN_LENGTH = 6;
/** A page may say a short word or number of its own accord, and is judged by what it says. */
const COMMONPLACE = /^([a-z]{1,8}|\d{1,8})$|^(https?:)?\/\//i;
const PUBLIC_HEADER =
  /^(accept(-\w+)?|cache-control|content-type|host|origin|referer|user-agent|x-forwarded-\w+|x-requested-with)$/;
const CREDENTIAL_NAME = /token|auth|sess|secret|key|jwt|pass|cred|csrf|sid$/i;
/** Unlike those, these are not also the names of a session's id for analytics, or of a cache's key. */
const TOKEN_NAME = /token|jwt|refresh|cred|secret|bearer|auth(?!or\b)|^sess(ion)?$|^sid$/i;
const TOKEN = /^\w[\w.+/=|:~-]{11,}$/;
const JWT = /^eyJ[\w-]+\.[\w-]+\./;

/** The texts by which the user's secrets can be recognised when a site repeats them. */
export function secretValues({ headers, logins, storageState }: SecretSources): string[] {
  const stored =
    storageState?.origins.flatMap(({ localStorage, sessionStorage = [] }) => [...localStorage, ...sessionStorage]) ??
    [];
  const values = [
    ...logins.flatMap(partsOfLogin),
    ...Object.entries(headers).flatMap(([name, value]) => partsOfHeader(name, value)),
    ...(storageState?.cookies ?? []).flatMap(({ value }) => partsOfCookie(value)),
    ...stored.flatMap(({ name, value }) => partsOfStored(name, value)),
    ...(storageState?.origins ?? []).flatMap(({ indexedDB }) => partsOfDatabases(indexedDB)),
  ];
  return [...new Set(values)].filter(isTelling);
}

export function isTelling(value: string): boolean {
  return value.length >= MIN_LENGTH && !COMMONPLACE.test(value);
}

export function isCredentialName(name: string): boolean {
  return CREDENTIAL_NAME.test(name);
}

export function isTokenName(name: string): boolean {
  return TOKEN_NAME.test(name);
}

/** Some services take a token as the user name, with no password. */
function partsOfLogin(login: string): string[] {
  const colon = login.indexOf(':');
  const [user, password] = [login.slice(0, colon), login.slice(colon + 1)];
  return [login, password || user];
}

function partsOfHeader(name: string, value: string): string[] {
  if (PUBLIC_HEADER.test(name)) return [];
  if (name === 'cookie') return value.split(/;\s*/).flatMap((pair) => partsOfCookie(pair.slice(pair.indexOf('=') + 1)));
  const [, scheme, credentials] = /^(\w+) +(\S+)$/.exec(value) ?? [];
  if (!credentials) return [value, ...value.split(', ')];
  const isBasic = scheme?.toLowerCase() === 'basic';
  return [credentials, ...(isBasic ? partsOfLogin(Buffer.from(credentials, 'base64').toString()) : [])];
}

export function partsOfCookie(value: string): string[] {
  return [value, decoded(value)];
}

/**
 * Storage also holds settings and cached records, which pages rightly show. `isStrict` leaves out what only might be a
 * token, such as a time or an id.
 */
export function partsOfStored(name: string, value: string, isStrict = false): string[] {
  const isNamed = (key: string): boolean => (isStrict ? TOKEN_NAME : CREDENTIAL_NAME).test(key);
  const isJson = /^[{["]/.test(value);
  const isWhole = isStrict ? !isJson && (isNamed(name) || JWT.test(value)) : TOKEN.test(value) || isNamed(name);
  const parts = isWhole ? [value] : [];
  try {
    JSON.parse(isJson ? value : '0', (key, inner) => {
      if (typeof inner !== 'string') return inner;
      if (/^[{["]/.test(inner)) parts.push(...partsOfStored(key, inner, isStrict));
      else if (isNamed(key || name) || JWT.test(inner) || (isNamed(name) && looksRandom(inner))) parts.push(inner);
      return inner;
    });
  } catch {
    // It is plain text.
  }
  return isStrict
    ? parts.filter((part) => !/^\d+$|^\d{4}-\d\d-\d\dT/.test(part) && !/^(true|false|null|)$/.test(part))
    : parts;
}

/** The tokens in IndexedDB, as Playwright saves it. A record is named by its database, its store, its key or a field. */
export function partsOfDatabases(databases: unknown[] = []): string[] {
  type Named<Rest> = Partial<{ name: string } & Rest> | null;
  type Database = Named<{ stores: Named<{ records: Record<string, unknown>[] }>[] }>;
  const listOf = <Item>(list: Item[] | undefined): Item[] => (Array.isArray(list) ? list : []);
  return (databases as Database[]).flatMap((database) =>
    listOf(database?.stores).flatMap((store) =>
      listOf(store?.records).flatMap((record) => {
        const value = record?.value ?? plainOf(record?.valueEncoded) ?? null;
        const key = JSON.stringify(record?.key ?? '');
        const labels = typeof value === 'object' ? Object.values(value ?? {}).filter(isLabel) : [];
        const name =
          [database?.name, store?.name, key, ...labels].find((one) =>
            CREDENTIAL_NAME.test(`${one}`.replace(/keyval|key-value/i, '')),
          ) ?? '';
        return partsOfStored(name, typeof value === 'string' ? value : JSON.stringify(value)).filter(
          (part) => !/^[{[]/.test(part),
        );
      }),
    ),
  );
}

/** Playwright spells an object that holds a date or bytes as `{o: [{k, v}]}`, and an array as `{a: []}`. */
function plainOf(encoded: unknown): unknown {
  const { o, a } = (encoded ?? {}) as { o?: { k: string; v: unknown }[]; a?: unknown[] };
  if (Array.isArray(o)) return Object.fromEntries(o.map((field) => [field?.k, plainOf(field?.v)]));
  return Array.isArray(a) ? a.map(plainOf) : encoded;
}

function isLabel(value: unknown): value is string {
  return typeof value === 'string' && /^[a-z_-]{3,20}$/i.test(value);
}

function looksRandom(text: string): boolean {
  return TOKEN.test(text) && /\d/.test(text) && /[a-z]/i.test(text) && !/^\d{4}-\d\d-\d\d/.test(text);
}
