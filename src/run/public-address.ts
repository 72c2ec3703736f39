import { InputError } from '../errors.js';
import type { Alias } from '../model/alias.js';
import { asFolder, pageUrl } from '../model/url.js';
import type { Options } from '../options/schema.js';
import type { HttpClient } from '../visit/http/client.js';
import type { Gate } from '../visit/visitor.js';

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
export async function previewAlias(
  { startUrls, client, gate }: { startUrls: URL[]; client: HttpClient; gate: Gate },
  options: Options,
): Promise<Alias | undefined> {
  const site = siteUrlOf(options);
  const start = startUrls[0] as URL;
  if (!site) return undefined;
  const isBelowSite = (url: URL) => `${url.pathname}/`.startsWith(site.pathname);
  let path = options.basePath === undefined ? site.pathname : asFolder(options.basePath);
  if (options.basePath === undefined && !isBelowSite(start) && !(await gate.refuse(start))) {
    const { visit } = await client.request({ url: pageUrl(start), gate });
    if (!isBelowSite(new URL(visit.finalUrl))) path = new URL('.', start).pathname;
  }
  // The public site itself needs no alias, and its redirect from http to https must stay one.
  const bare = ({ host }: URL) => host.replace(/^www\./, '');
  return bare(start) === bare(site) && path === site.pathname
    ? undefined
    : { publicUrl: site.href, localUrl: start.origin + path };
}
