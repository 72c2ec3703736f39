import type { Link } from '../link.js';
import { type UrlTest, urlMatcher } from '../url/patterns.js';
import { signInLink } from './links.js';
import { partsOf } from './url-parts.js';
import { opensNewRecord, signInQuery, signInUrl } from './urls.js';

/** Knows the links and URLs that could log out or change data. Each answer says what gave it away. */
export class ActionLinks {
  readonly isAllowed: UrlTest;

  /** `hasSession` tells whether a request to the URL would be signed in. */
  constructor(
    allow: readonly string[],
    private readonly hasSession: UrlTest,
  ) {
    this.isAllowed = urlMatcher(allow);
  }

  inUrl(url: URL): string | undefined {
    return this.isAllowed(url) ? undefined : signInUrl(url, this.hasSession(url));
  }

  inFileUrl(url: URL): string | undefined {
    return url.search === '' || this.isAllowed(url) ? undefined : signInQuery(partsOf(url), this.hasSession(url));
  }

  /** Only opening it tells whether it shows a form or saves a record. */
  mayCreate(url: URL): boolean {
    return this.hasSession(url) && opensNewRecord(url) && !this.isAllowed(url);
  }

  inLink(link: Link, url = new URL(link.url)): string | undefined {
    const sign = signInLink(link, this.hasSession(url));
    return sign && !this.isAllowed(url) ? sign : undefined;
  }
}
