import { RunError } from '../../errors.js';
import { VERSION } from '../../package.js';
import { Dispatchers } from '../../visit/http/dispatchers.js';
import { environmentProxies } from '../../visit/proxies.js';

/** A pull request's comments, on GitHub or GitLab. */
export interface Thread {
  /** Those that this token may have written. */
  ownComments(): Promise<{ id: number; body?: string }[]>;
  add(body: string): Promise<unknown>;
  replace(id: number, body: string): Promise<unknown>;
}

/** What the variables of a CI job say. */
export interface CiJob {
  commit?: string;
  /** The job's page, which has its log and its artifacts. */
  pageUrl: string;
  /** Where the report's folder can be opened. */
  reportUrl(out: string): string;
  /** Throws a RunError that says why there is none to write to. */
  openThread(): Promise<Thread>;
}

export interface Api {
  call<Answer>(method: 'GET' | 'POST' | 'PATCH' | 'PUT', path: string, data?: object): Promise<Answer>;
  list<Item>(path: string): Promise<Item[]>;
}

const TIMEOUT_MS = 20_000;
const PAGE_SIZE = 100;
const MAX_PAGES = 50;

/** Follows no redirect, so the token goes to `base` alone. `whyRefused` explains a 401, 403 or 404. */
export function apiAt(base: string, token: string, whyRefused: string): Api {
  const access = { proxies: environmentProxies(process.env, [new URL(base)]), privateRoots: [], hasOwnRoots: false };
  const dispatchers = new Dispatchers({ access, timeoutMs: TIMEOUT_MS, insecure: false });
  const call: Api['call'] = async (method, path, data) => {
    const url = new URL(base.replace(/\/$/, '') + path);
    const { statusCode, body } = await dispatchers.for(url).request({
      origin: url.origin,
      path: url.pathname + url.search,
      method,
      headers: {
        authorization: `Bearer ${token}`,
        accept: 'application/json',
        'content-type': 'application/json',
        'user-agent': `rendercrawl/${VERSION}`,
      },
      body: data && JSON.stringify(data),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (statusCode < 300) return body.json() as never;
    await body.dump();
    throw new RunError(
      `${url.host} answered ${statusCode}.${[401, 403, 404].includes(statusCode) ? ` ${whyRefused}` : ''}`,
    );
  };
  return {
    call,
    async list<Item>(path: string) {
      const items: Item[] = [];
      for (let page = 1; page <= MAX_PAGES && items.length === (page - 1) * PAGE_SIZE; page++) {
        items.push(...(await call<Item[]>('GET', `${path}?per_page=${PAGE_SIZE}&page=${page}`)));
      }
      return items;
    },
  };
}
