import { type Stats, statSync } from 'node:fs';
import { isIP } from 'node:net';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../errors.js';
import { MAX_URL_LENGTH } from '../model/limits.js';
import { isLoopback } from '../model/url/party.js';
import { parseHost } from '../model/url/public-suffixes.js';
import { asFolder } from '../model/url/url.js';
import type { Options } from '../options/schema.js';
import { printable } from '../text/printable.js';

export interface StartUrls {
  urls: URL[];
  /** The hrefs that were typed without a scheme and guessed to be https. */
  mayFallBackToHttp: Set<string>;
}

interface Typed {
  url: URL;
  mayFallBack: boolean;
}

const HTTPS_PORTS = new Set(['443', '8443']);
const LOCAL_PATH = /^(\.{1,2}([/\\]|$)|[/~](?!\/)|\\|[a-z]:[/\\](?!\/))/i;

/** Turns what people type into start URLs, or into the build directory to serve. */
export async function resolveStart({
  urls,
  urlsFrom,
  basePath,
}: Pick<Options, 'urls' | 'urlsFrom' | 'basePath'>): Promise<StartUrls | { directory: string }> {
  const directory = urls.map(directoryOf).find((found) => found !== undefined);
  if (directory !== undefined) {
    if (urls.length === 1 && urlsFrom === undefined) return { directory };
    throw new InputError(`${directory} is a folder, which is crawled on its own. Give one folder, or only URLs.`);
  }

  const given = urls.map((text) => parseTyped(text, (problem) => new InputError(`${problem}.`)));
  for (const { url } of given) if (basePath && url.pathname === '/') url.pathname = asFolder(basePath);
  const all = urlsFrom === undefined ? given : given.concat(await readListed(urlsFrom, given[0]));
  if (all.length === 0) throw new InputError('Give a URL or a build folder to crawl, such as https://example.com.');
  return {
    urls: [...new Map(all.map(({ url }) => [url.href, url])).values()],
    mayFallBackToHttp: new Set(all.filter(({ mayFallBack }) => mayFallBack).map(({ url }) => url.href)),
  };
}

/** For a start URL from someone who may not name a file or a folder. */
export function webAddress(text: string): URL {
  const refusal = () => new InputError(`${shown(text)} is not a web address. Give one such as https://example.com.`);
  if (LOCAL_PATH.test(text)) throw refusal();
  return parseTyped(text, refusal).url;
}

async function readListed(path: string, site: Typed | undefined): Promise<Typed[]> {
  const { lineError, readUrlList } = await import('../options/url-list.js');
  return (await readUrlList(path)).map(({ text, line }) => {
    const refusal = (problem: string): InputError => lineError(path, line, problem);
    if (!/^\/(?!\/)/.test(text)) return parseTyped(text, refusal);
    if (!site) throw refusal(`${shown(text)} is only a path. Write the whole URL, or also give the site's URL`);
    return { ...parseTyped(site.url.origin + text, refusal), mayFallBack: site.mayFallBack };
  });
}

/** A public host name is never taken for a folder, since reports and mirrors are often named after their site. */
function directoryOf(text: string): string | undefined {
  const isFileUrl = /^file:\/\/\//i.test(text);
  const isPath = isFileUrl || LOCAL_PATH.test(text);
  if (!isPath && (text.includes('://') || isHostName(text.split(/[/?#]/, 1)[0] as string))) return undefined;
  const stats = statOf(isFileUrl ? new URL(text) : text);
  if (!stats && !isPath) return undefined;
  if (!stats) throw new InputError(`There is no folder ${shown(text)}. Check the path, or build the site first.`);
  const path = isFileUrl ? fileURLToPath(text) : text;
  if (stats.isDirectory()) return resolve(path);
  const fix = /\.html?$/i.test(path)
    ? `Give its folder, ${dirname(resolve(path))}`
    : 'To read URLs from it, use --urls-from';
  throw new InputError(`${shown(text)} is a file, not a URL or a folder. ${fix}.`);
}

function statOf(path: string | URL): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function isHostName(name: string): boolean {
  return name === 'localhost' || isIP(name) !== 0 || (name.includes('.') && parseHost(name).isIcann === true);
}

function parseTyped(text: string, refusal: (problem: string) => InputError): Typed {
  const refuse = (problem: string): InputError => refusal(`${shown(text)} ${problem}`);
  if (text.length > MAX_URL_LENGTH) throw refuse(`is longer than ${MAX_URL_LENGTH} characters. Shorten it`);
  const hasScheme = /^https?:[/\\]/i.test(text);
  if (!hasScheme && /^([a-z][a-z\d+-]*:\/|https?[:;/]|(mailto|tel|data|javascript|about):)/i.test(text)) {
    throw refuse('is not a web address. It must start with http:// or https://');
  }
  const authority = hasScheme ? text : `https://${withHost(text)}`;
  if (!URL.canParse(authority) || /[^\w.:[\]-]/.test(new URL(authority).hostname)) {
    throw refuse('is not a valid URL. Check its host and port, as in https://example.com:8443/');
  }
  const url = new URL(authority);
  if (hasScheme) return { url, mayFallBack: false };

  const plain = new URL(`http://${withHost(text)}`);
  const port = url.port || plain.port;
  const isBareName = !/[.:]/.test(url.hostname);
  if (isBareName && port === '' && url.hostname !== 'localhost') {
    throw refuse(
      `is neither a folder nor a URL. Check the path, or for a host of that name write ${shown(plain.href)}`,
    );
  }
  // Development servers and machines without a public name seldom have a certificate.
  const isLocal = isBareName || isLoopback(url.hostname) || isIP(url.hostname.replace(/[[\]]/g, '')) !== 0;
  const isPlain = port === '80' || (isLocal && !HTTPS_PORTS.has(port));
  return isPlain ? { url: plain, mayFallBack: false } : { url, mayFallBack: port !== '443' };
}

/** Completes `:3000`, `::1` and `//example.com`. */
function withHost(text: string): string {
  if (isIP(text) === 6) return `[${text}]`;
  return /^:\d/.test(text) ? `localhost${text}` : text.replace(/^\/\//, '');
}

/** Short, and without the user's password. */
function shown(text: string): string {
  const safe = printable(text.slice(0, MAX_URL_LENGTH).replace(/^([a-z]+:\/+)?.*:.*@/i, '$1'));
  return `"${safe.length > 100 ? `${safe.slice(0, 100)}…` : safe}"`;
}
