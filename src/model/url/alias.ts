/** A site's public address, and the place where the same pages are crawled. Both end in a slash. */
export interface Alias {
  publicUrl: string;
  localUrl: string;
}

/** The public address with and without `www.`, over https and http: pages use them interchangeably. */
export function publicPrefixes({ publicUrl }: Alias): string[] {
  const bare = publicUrl.replace(/^https?:\/\/(www\.)?/, '');
  return ['https://', 'https://www.', 'http://', 'http://www.'].map((start) => start + bare);
}

/** Where a normalised URL is found in the crawl. One that does not use the public address stays as it is. */
export function localUrlOf(url: string, alias: Alias | undefined): string {
  if (!alias || url.startsWith(alias.localUrl)) return url;
  for (const prefix of publicPrefixes(alias)) {
    if (url.startsWith(prefix)) return alias.localUrl + url.slice(prefix.length);
    const rest = url.startsWith(prefix.slice(0, -1)) ? url.slice(prefix.length - 1) : undefined;
    if (rest !== undefined && /^($|[?#])/.test(rest)) return new URL(alias.localUrl.slice(0, -1) + rest).href;
  }
  return url;
}
