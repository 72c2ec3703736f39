import type { ViewerData } from '../../model/viewer-data.js';
import type { ApiError, CrawlRequest, Job, JobList, Started } from '../../server/api.js';
import { recallText, remember } from './storage.js';

/** `code` is undefined when no answer of the API's own arrived. */
export class ApiFailure extends Error {
  constructor(
    message: string,
    readonly code?: ApiError['code'],
    readonly field?: string,
  ) {
    super(message);
  }
}

/** Sent to the window when the server asks for a token. */
export const TOKEN_NEEDED = 'token-needed';

let token = recallText('token');

export function currentToken(): string | undefined {
  return token;
}

/** Keeps the token only if the server accepts it. */
export async function signIn(candidate: string): Promise<boolean> {
  if (!/^[\x20-\x7e]+$/.test(candidate)) return false;
  const response = await send('/api/crawls', 'GET', undefined, candidate);
  if (response.status === 401) return false;
  await bodyOf(response);
  token = candidate;
  remember('token', token);
  return true;
}

export function signOut(): void {
  token = undefined;
  remember('token', undefined);
  dispatchEvent(new Event(TOKEN_NEEDED));
}

export const api = {
  start: (request: CrawlRequest) => call<Started>('/api/crawl/start', 'POST', request),
  list: async () => (await call<JobList>('/api/crawls')).crawls,
  job: (id: string) => call<Job>(pathOf(id)),
  cancel: (id: string) => call<Job>(`${pathOf(id)}/cancel`, 'POST'),
  resume: (id: string) => call<Job>(`${pathOf(id)}/resume`, 'POST'),
  delete: (id: string) => call<void>(pathOf(id), 'DELETE'),
  viewer: (id: string, baselineId?: string) =>
    call<ViewerData>(`${pathOf(id)}/${baselineId ? `compare/${encodeURIComponent(baselineId)}` : 'viewer'}`),
};

/** Fetched, and not linked to, since a browser says nothing of a download that the server refuses. */
export async function fetchReport(id: string, format: string, baselineId?: string): Promise<Blob> {
  const compared = baselineId ? `/compare/${encodeURIComponent(baselineId)}` : '';
  return (await open(`${pathOf(id)}${compared}/report/${format}`)).blob();
}

/** The URL of a screenshot. With a token it is fetched instead, since proxies log what is in a URL. */
export function crawlFile(id: string, path: string): string | (() => Promise<Blob>) {
  const url = `${pathOf(id)}/${path}`;
  return token ? async () => (await open(url)).blob() : url;
}

/** Resolves when the stream ends. An EventSource could not send the token in a header. */
export async function readEvents(
  id: string,
  signal: AbortSignal,
  onEvent: (name: string, data: unknown) => void,
): Promise<void> {
  const { body } = await open(`${pathOf(id)}/events`, signal);
  const reader = (body as NonNullable<typeof body>).pipeThrough(new TextDecoderStream()).getReader();
  let unread = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const events = (unread + chunk.value).split('\n\n');
    unread = events.pop() as string;
    for (const event of events) {
      const [, name, data = ''] = /^event: (\w+)\ndata: (.*)/s.exec(event) ?? [];
      if (name) onEvent(name, JSON.parse(data));
    }
  }
}

async function open(path: string, signal?: AbortSignal): Promise<Response> {
  const response = await send(path, 'GET', undefined, token, signal);
  if (response.status === 401) dispatchEvent(new Event(TOKEN_NEEDED));
  if (!response.ok) await bodyOf(response);
  return response;
}

function pathOf(id: string): string {
  return `/api/crawl/${encodeURIComponent(id)}`;
}

async function call<Body>(path: string, method = 'GET', body?: object): Promise<Body> {
  const response = await send(path, method, body, token);
  if (response.status === 401) dispatchEvent(new Event(TOKEN_NEEDED));
  return bodyOf(response) as Body;
}

async function send(
  path: string,
  method: string,
  body?: object,
  bearer?: string,
  signal?: AbortSignal,
): Promise<Response> {
  const headers = new Headers(body && { 'content-type': 'application/json' });
  if (bearer) headers.set('authorization', `Bearer ${bearer}`);
  try {
    return await fetch(path, { method, headers, body: JSON.stringify(body), signal });
  } catch {
    throw new ApiFailure('The server does not answer. Check that "rendercrawl serve" is running, then try again.');
  }
}

async function bodyOf(response: Response): Promise<unknown> {
  if (response.status === 204) return undefined;
  const body = await response.json().catch(() => undefined);
  if (response.ok && body) return body;
  const { error, code, field }: Partial<ApiError> = body ?? {};
  throw new ApiFailure(error ?? `The server's answer (${response.status}) cannot be read. Try again.`, code, field);
}
