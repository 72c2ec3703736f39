import { operationOf } from '../../../model/requests/endpoint.js';
import { opensNewRecord } from '../../../model/unsafe/urls.js';
import { routePath, segmentsOf } from '../../../model/url/url.js';
import { bodyOf, type HeldRequest } from './relay.js';
import { READING_METHOD } from './sent.js';

const CREATING_OPERATION = /^(create|add|new|insert)/i;

/** Whether a page such as /orders/new is making its record just by being opened. Its address is then an action link. */
export function createsRecord(page: URL, request: HeldRequest): boolean {
  if (READING_METHOD.test(request.method) || !opensNewRecord(page)) return false;
  const body = bodyOf(request)?.toString();
  const operation = operationOf(request.url, body);
  if (operation !== undefined) return CREATING_OPERATION.test(operation) && /\bmutation\b/.test(String(body));
  const target = segmentsOf(new URL(request.url).pathname).at(-1);
  return target !== undefined && segmentsOf(routePath(page)).includes(target);
}
