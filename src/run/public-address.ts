import { InputError } from '../errors.js';
import type { Alias } from '../model/url/alias.js';
import { asFolder, pageUrl } from '../model/url/url.js';
import type { Options } from '../options/schema.js';
import type { HttpClient } from '../visit/http/client.js';
import type { RequestPolicy } from '../visit/visitor.js';

export function siteUrlOf({ siteUrl }: Pick<Options, 'siteUrl'>): URL | undefined {
  if (siteUrl === undefined) return undefined;
  const { origin, pathname } = new URL(siteUrl.includes('://') ? siteUrl : `https://${siteUrl}`);
  return new URL(origin + asFolder(pathname.replace(/\/index\.html?$/, '')));
}

export function requireNoFolderFlags({ apiProxy, unlinked }: Options): void {
  const flag = apiProxy.length > 0 ? '--api-proxy' : unlinked && '--unlinked';
  if (flag)
    throw new InputError(`${flag} is for a build folder, and a URL was given. Name the folder, or drop the flag.`);
}

/** A preview has the paths of the public site, unless its start page lies elsewhere and stays there. */
export async function previewPath(
  site: URL,
  start: URL,
  { client, policy }: { client: HttpClient; policy: RequestPolicy },
): Promise<string> {
  const isBelowSite = (url: URL) => `${url.pathname}/`.startsWith(site.pathname);
  if (isBelowSite(start) || (await policy.refuse(start))) return site.pathname;
  const { visit } = await client.request({ url: pageUrl(start), policy });
  return visit.status === 404 || isBelowSite(new URL(visit.finalUrl)) ? site.pathname : new URL('.', start).pathname;
}

export function previewAlias(site: URL, start: URL, path: string): Alias | undefined {
  // The public site itself needs no alias, and its redirect from http to https must stay one.
  const bare = ({ host }: URL) => host.replace(/^www\./, '');
  return bare(start) === bare(site) && path === site.pathname
    ? undefined
    : { publicUrl: site.href, localUrl: start.origin + path };
}
