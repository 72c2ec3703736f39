import type { DataRequest } from '../../../../model/visit.js';
import { parse } from '../natives.js';
import { tidy } from '../read/text.js';

export type BodyFailure = Pick<DataRequest, 'outcome' | 'detail'>;

/** A body that only reports an error is short. Longer ones are not parsed a second time. */
const MAX_ERROR_BODY_CHARS = 20_000;
const DATA_URL = /\/(api|graphql|rest|v\d+)(\/|\?|$)|\.(json|md|csv|xml|ya?ml|txt)(\?|$)/i;
const BOOKKEEPING = /^(errors?|success|ok|status|code|message|msg|details?|meta|extensions|timestamp|path|\w*_?id)$/i;

export function failureInText(text: string, url: string, accept: string): BodyFailure | undefined {
  if (/^\s*<(!doctype html|html)/i.test(text.slice(0, 200))) {
    const wantsData = /html/.test(accept) ? false : /json/.test(accept) || DATA_URL.test(url);
    return wantsData ? { outcome: 'not-data', detail: 'HTML where data was expected' } : undefined;
  }
  if (text.length > MAX_ERROR_BODY_CHARS || !/^\s*[{[]/.test(text)) return undefined;
  try {
    return failureInData(parse(text));
  } catch {
    return undefined;
  }
}

/** GraphQL's errors without data, and the like in other envelopes. */
export function failureInData(value: unknown): BodyFailure | undefined {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return undefined;
  const body = value as Record<string, unknown>;
  const error = Array.isArray(body.errors) ? body.errors[0] : body.error;
  if (!error && body.success !== false && body.ok !== false && body.status !== 'error') return undefined;
  if (Object.entries(body).some(([key, field]) => !BOOKKEEPING.test(key) && holdsData(field))) return undefined;
  const said = [(error as { message?: unknown } | undefined)?.message, body.message, error].find(
    (text) => typeof text === 'string',
  );
  return { outcome: 'error-body', detail: tidy(said as string | undefined) || 'an error and no data' };
}

function holdsData(field: unknown): boolean {
  if (typeof field !== 'object' || field === null) return field !== null && field !== undefined;
  return Object.values(field).some((inner) => inner !== null);
}

export function operationOf(url: string, body: unknown): string | undefined {
  if (typeof body !== 'string') return /[?&]operationName=(\w+)/.exec(url)?.[1];
  return /"operationName"\s*:\s*"(\w+)"|"query"\s*:\s*"(?:\s|\\n)*(?:query|mutation)\s+(\w+)/
    .exec(body.slice(0, 5000))
    ?.slice(1)
    .find(Boolean);
}
