import { createHash } from 'node:crypto';
import { graphQlIn, isReadingPost, MUTATION } from '../../../model/requests/reading-posts.js';
import { mayAct } from '../../../model/unsafe/urls.js';
import { bodyOf, type HeldRequest, headerOf } from './relay.js';
import { READING_METHOD } from './sent.js';

const CACHE_BUSTER = /[?&](_|t|ts|cb)=[\d.]+/;
const PART_OF_PAGE = /^(Script|Stylesheet|Font|Media|Manifest|TextTrack)$/;

/** Whether a request is known to change nothing. */
export function isRead(request: HeldRequest, resourceType: string): boolean {
  const url = new URL(request.url);
  if (!READING_METHOD.test(request.method))
    return request.method === 'POST' && isReadingPost(url, bodyOf(request)?.toString());
  const isPicture = resourceType === 'Image' && url.search === '' && /\.\w+$/.test(url.pathname);
  if (request.method === 'OPTIONS' || isPicture || PART_OF_PAGE.test(resourceType)) return true;
  return !mayAct(url) && !MUTATION.test(url.searchParams.get('query') ?? '');
}

/** Equal for a request and its exact repeat. Undefined for one that surely writes, or whose body cannot be seen. */
export function digestOf(request: HeldRequest): string | undefined {
  const { method, url, hasPostData, postDataEntries } = request;
  const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 20);
  if (READING_METHOD.test(method)) return digest(url.replace(CACHE_BUSTER, ''));
  const isHidden = hasPostData && (postDataEntries?.some(({ bytes }) => bytes === undefined) ?? true);
  const body = bodyOf(request);
  if (method !== 'POST' || isHidden || graphQlIn(body?.toString()).length > 0) return undefined;
  // The browser makes up a new one for each form.
  const boundary = /boundary=(\S+)/.exec(headerOf(request, 'content-type') ?? '')?.[1] ?? '';
  return digest(`${method} ${url} ${body?.toString('latin1').replaceAll(boundary, '') ?? ''}`);
}
