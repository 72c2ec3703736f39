import { domainOf } from './party.js';
import { decoded } from './url.js';

const PAGE_FILE = /\/[^/]*\.(x?html?|shtml|php|aspx?|jsp|cfm)$|\/index$/i;

/** Which hosts and paths make up the site. It grows when a start URL redirects. */
export class Origins {
  /** The origins that it has grown by, in order. With the start URLs, they make the same hosts on another machine. */
  readonly moves: string[] = [];
  private readonly known = new Set<string>();
  private readonly pathsByHost = new Map<string, Set<string>>();
  private readonly domains = new Set<string>();
  private readonly trustedOrigins = new Set<string>();
  private readonly trustedDomains = new Set<string>();

  constructor(
    private readonly scope: 'path' | 'host' | 'domain',
    startUrls: readonly URL[],
  ) {
    for (const url of startUrls) {
      this.known.add(url.origin);
      this.trustedOrigins.add(url.origin);
      this.trustedDomains.add(domainOrigin(url));
      this.addRoot(url);
    }
  }

  addRoot(url: URL): void {
    this.addHost(url);
    this.pathsByHost.get(url.host)?.add(decoded(url.pathname).replace(PAGE_FILE, '/'));
  }

  /** Secrets follow a move to https or between `www.` and the bare name, and no other. */
  addHost(url: URL): void {
    if (!this.known.has(url.origin)) this.moves.push(url.origin);
    this.known.add(url.origin);
    if (!this.pathsByHost.has(url.host)) this.pathsByHost.set(url.host, new Set());
    this.domains.add(domainOf(url.hostname));
    const bare = url.host.replace(/^www\./, '');
    const spellings = [bare, `www.${bare}`].flatMap((host) => [`http://${host}`, `${url.protocol}//${host}`]);
    if (spellings.some((origin) => this.trustedOrigins.has(origin))) this.trustedOrigins.add(url.origin);
  }

  /** On the same registrable domain as a start URL, as the site's API or CDN may be. */
  isFirstParty(url: URL): boolean {
    return this.domains.has(domainOf(url.hostname));
  }

  /** On a host that is crawled. */
  isOwn(url: URL): boolean {
    if (this.pathsByHost.has(url.host)) return true;
    return this.scope === 'domain' && this.hasTrustedDomain(url, ['http:', 'https:']);
  }

  contains(url: URL): boolean {
    if (this.scope !== 'path') return this.isOwn(url);
    const roots = this.pathsByHost.get(url.host);
    if (!roots) return false;
    if (roots.has('/')) return true;
    const path = decoded(url.pathname);
    // A list of start URLs makes thousands of roots, so the path's few ancestors are looked up among them.
    const ancestors = [...path.matchAll(/\/|$/g)].map(({ index }) => path.slice(0, index));
    return ancestors.some((ancestor) => roots.has(ancestor) || roots.has(`${ancestor}/`));
  }

  /** May be sent the user's headers and cookies. */
  isTrusted(url: URL): boolean {
    if (this.trustedOrigins.has(url.origin)) return true;
    if (url.protocol === 'https:' && this.trustedOrigins.has(`http://${url.host}`)) return true;
    return this.scope === 'domain' && this.hasTrustedDomain(url, ['http:', url.protocol]);
  }

  private hasTrustedDomain(url: URL, protocols: string[]): boolean {
    return protocols.some((protocol) => this.trustedDomains.has(domainOrigin(url, protocol)));
  }
}

function domainOrigin(url: URL, protocol = url.protocol): string {
  return `${protocol}//${domainOf(url.hostname)}:${url.port}`;
}
