import { decoded } from '../model/url.js';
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
const TOKEN = /^\w[\w.+/=|:~-]{11,}$/;
const JWT = /^eyJ[\w-]+\.[\w-]+\./;

/** The texts by which the user's secrets can be recognised when a site repeats them. */
export function secretValues({ headers, logins, storageState }: SecretSources): string[] {
  const stored = storageState?.origins.flatMap(({ localStorage }) => localStorage) ?? [];
  const values = [
    ...logins.flatMap(partsOfLogin),
    ...Object.entries(headers).flatMap(([name, value]) => partsOfHeader(name, value)),
    ...(storageState?.cookies ?? []).flatMap(({ value }) => partsOfCookie(value)),
    ...stored.flatMap(({ name, value }) => partsOfStored(name, value)),
  ];
  return [...new Set(values)].filter((value) => value.length >= MIN_LENGTH && !COMMONPLACE.test(value));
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

function partsOfCookie(value: string): string[] {
  return [value, decoded(value)];
}

/** Local storage also holds settings and cached records, which pages rightly show. */
function partsOfStored(name: string, value: string): string[] {
  const parts = TOKEN.test(value) || CREDENTIAL_NAME.test(name) ? [value] : [];
  try {
    JSON.parse(value, (key, inner) => {
      if (typeof inner !== 'string') return inner;
      if (/^[{["]/.test(inner)) parts.push(...partsOfStored(key, inner));
      else if (CREDENTIAL_NAME.test(key || name) || JWT.test(inner)) parts.push(inner);
      return inner;
    });
  } catch {
    // It is plain text.
  }
  return parts;
}
