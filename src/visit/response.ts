import { saysNoindex } from '../model/content/noindex.js';
import type { Failure, Visit } from '../model/visit.js';

type Headers = Record<string, string | string[] | undefined>;

/** The facts that a visit keeps of its final response's headers. Names must be in lower case. */
export function readHeaders(headers: Headers): Pick<Visit, 'contentType' | 'retryAfterMs' | 'challenged'> {
  const challenged =
    headerOf(headers, 'cf-mitigated') === 'challenge' ||
    headerOf(headers, 'x-vercel-mitigated') === 'challenge' ||
    headerOf(headers, 'x-amzn-waf-action') !== undefined;
  return {
    contentType: mediaType(headerOf(headers, 'content-type')),
    retryAfterMs: parseRetryAfter(headerOf(headers, 'retry-after')),
    challenged: challenged || undefined,
  };
}

export function headerOf(headers: Headers, name: string): string | undefined {
  const value = headers[name];
  return Array.isArray(value) ? value.at(-1) : value;
}

export function mediaType(contentType: string | undefined): string | undefined {
  return (
    contentType
      ?.split(/[;,\n]/, 1)[0]
      ?.trim()
      .toLowerCase() || undefined
  );
}

export function forbidsIndexing(headers: Headers): boolean {
  // The browser joins the values of a repeated header by line breaks.
  return [headers['x-robots-tag'] ?? []].flat().some((value) => value.split('\n').some(saysNoindex));
}

function parseRetryAfter(value: string | undefined): number | undefined {
  if (!value) return undefined;
  // The oldest form of an HTTP date names no zone, and means GMT like the others.
  const date = /:\d\d \d{4}$/.test(value.trim()) ? `${value} GMT` : value;
  const ms = Number.isNaN(Number(value)) ? Date.parse(date) - Date.now() : Number(value) * 1000;
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}

/** Node.js's error codes and Chromium's, side by side. */
const FAILURE_CODES: [RegExp, Failure['kind']][] = [
  [/ENOTFOUND|EAI_|NAME_NOT_RESOLVED|NAME_RESOLUTION/, 'dns'],
  [/ECONNREFUSED|CONNECTION_REFUSED/, 'refused'],
  [/CERT|SSL|TLS|UNABLE_TO_(VERIFY|GET)|SELF_SIGNED|EPROTO/, 'tls'],
  [/TIME_?D?_?OUT/, 'timeout'],
  [/RESET|EPIPE|UND_ERR_SOCKET|EMPTY_RESPONSE|CONNECTION_CLOSED|LENGTH_MISMATCH|INCOMPLETE_CHUNKED/, 'reset'],
  [/TOO_MANY_REDIRECTS/, 'redirect-loop'],
];

export function failureFrom(code: string, message = code): Failure {
  return { kind: FAILURE_CODES.find(([pattern]) => pattern.test(code))?.[1] ?? 'other', message };
}
