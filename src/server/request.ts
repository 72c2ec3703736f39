import * as z from 'zod';
import { codeOf, InputError } from '../errors.js';
import { optionsFromSettings } from '../options/cat-crawler.js';
import { check, type Layer, parseOptions } from '../options/parse.js';
import { flagOf, type OptionName, type Options, optionsSchema } from '../options/schema.js';
import { webAddress } from '../run/start-urls.js';
import { inlineStorageState } from '../visit/storage-state.js';
import { PRIVATE_ADDRESS, reachableAddresses } from './addresses.js';
import { API_OPTIONS, type ApiOptions } from './api.js';
import { Refusal } from './refusal.js';
import { apiOptionsSchema, crawlRequestSchema } from './schemas.js';

/** A crawl that a client asked for. */
export interface Order {
  /** These two may be stored and shown. */
  url: string;
  requested: ApiOptions;
  options: Options;
}

/** As in Cat Crawler. */
const DEFAULT_MAX_PAGES = 300;

const envelopeSchema = crawlRequestSchema.extend({ options: z.looseObject({}).optional() });

/** Throws a Refusal that names the field at fault. */
export function readOrder(body: unknown): Order {
  if (typeof body !== 'object' || body === null || Array.isArray(body)) {
    throw new Refusal(
      'INVALID_REQUEST',
      'The body must be a JSON object such as {"url": "https://example.com"}.',
      'url',
    );
  }
  const envelope = naming('', body, (layer) => check(envelopeSchema, layer));
  const url = naming('url', {}, () => webAddress(envelope.url));
  const requested = readOptions(envelope.options ?? {});
  const { session } = requested;
  const storageState = session && naming('options.session', {}, () => inlineStorageState(session));
  const options = naming('options.', { ...engineOptions(requested), storageState, urls: [url.href] }, parseOptions);
  const isSecret = (name: string) => name === 'session' || (isOption(name) && flagOf(name)?.secret);
  return {
    url: url.origin + url.pathname + url.search + url.hash,
    requested: Object.fromEntries(Object.entries(requested).filter(([name]) => !isSecret(name))),
    options,
  };
}

export function hasSignIn({ options: { urls, header, basicAuth, storageState } }: Order): boolean {
  const { username, password } = new URL(urls[0] as string);
  return Boolean(username || password || basicAuth || storageState) || header.length > 0;
}

/** Spares the client a crawl that the proxy would stop. A name that does not resolve is the crawl's to report. */
export async function requirePublic({ url }: Order, allowedRanges: string[]): Promise<void> {
  const error = await reachableAddresses(new URL(url), allowedRanges).catch((error: unknown) => error);
  if (codeOf(error) !== PRIVATE_ADDRESS) return;
  const fix = 'Whoever runs the server can allow it with --allow-address or --allow-private.';
  throw new Refusal('PRIVATE_TARGET', `${new URL(url).hostname} is a private or loopback address. ${fix}`, 'url');
}

function readOptions(given: object): ApiOptions {
  const barred = Object.keys(given).find((name) => isOption(name) && !Object.hasOwn(apiOptionsSchema.shape, name));
  if (barred) {
    const field = `options.${barred}`;
    throw new Refusal('INVALID_REQUEST', `${field} cannot be set through the API. See /openapi.json.`, field);
  }
  return naming('options.', given, (layer) => check(apiOptionsSchema, layer));
}

/** Where both spellings set one thing, ours wins. Exclusions add up. */
function engineOptions(requested: ApiOptions): object {
  const theirs = optionsFromSettings(requested);
  const ours = API_OPTIONS.filter((name) => requested[name] !== undefined).map((name) => [name, requested[name]]);
  return {
    ...theirs,
    ...Object.fromEntries(ours),
    maxPages: theirs.maxPages ?? DEFAULT_MAX_PAGES,
    exclude: [...(theirs.exclude ?? []), ...(requested.exclude ?? [])],
  };
}

function isOption(name: string): name is OptionName {
  return Object.hasOwn(optionsSchema.shape, name);
}

/** Parses the values below `prefix`, where null stands for a value that was left out. */
function naming<Result>(prefix: string, values: object, parse: (layer: Layer) => Result): Result {
  const fields: string[] = [];
  const spell = (path: string): string => {
    fields.push(prefix + path);
    return prefix + path;
  };
  try {
    return parse({ values: Object.fromEntries(Object.entries(values).filter(([, value]) => value !== null)), spell });
  } catch (error) {
    throw error instanceof InputError ? new Refusal('INVALID_REQUEST', error.message, fields[0] ?? prefix) : error;
  }
}
