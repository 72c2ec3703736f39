import { codeOf, InputError, RunError } from '../errors.js';
import type { ApiError, ErrorCode } from './api.js';

export const STATUS_OF: Record<ErrorCode, number> = {
  INVALID_REQUEST: 400,
  UNAUTHORIZED: 401,
  FORBIDDEN: 403,
  PRIVATE_TARGET: 403,
  NOT_FOUND: 404,
  NO_REPORT: 409,
  CRAWL_FAILED: 422,
  QUEUE_FULL: 429,
  INTERNAL: 500,
  SHUTTING_DOWN: 503,
};

/** Thrown to answer a request with an error. */
export class Refusal extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly field?: string,
    readonly status = STATUS_OF[code],
  ) {
    super(message);
  }

  get body(): ApiError {
    return { error: this.message, code: this.code, field: this.field };
  }
}

const FASTIFY_PROBLEMS: Record<string, string> = {
  FST_ERR_CTP_INVALID_MEDIA_TYPE: 'The body must be JSON, sent with "Content-Type: application/json".',
  FST_ERR_CTP_BODY_TOO_LARGE: 'The body is larger than 1 MiB. Send fewer options.',
};

/** Only errors that were worded for a user keep their message. */
export function refusalOf(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof InputError || error instanceof RunError) return new Refusal('INTERNAL', error.message);
  const { statusCode = 500, message } = error as Error & { statusCode?: number };
  if (statusCode >= 500) return new Refusal('INTERNAL', 'The server failed unexpectedly. Its output says why.');
  return new Refusal('INVALID_REQUEST', FASTIFY_PROBLEMS[codeOf(error) ?? ''] ?? message, undefined, statusCode);
}
