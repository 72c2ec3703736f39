import type { Header } from './relay.js';

// Many servers let no script be cached, and then each page of a crawl downloads and compiles the whole application again.

export const BUILT_FILE_PATTERNS = (['Script', 'Stylesheet'] as const).map((resourceType) => ({
  resourceType,
  requestStage: 'Response' as const,
}));

/** A bundler names a file after its content, so what stands under such a name does not change. */
const HASHED_NAME = /[/._-](?=[\w-]*[\dA-Z])[\w-]{8,}\.(m?js|css)$/;

/** The headers with which the tab keeps the file for its later pages. Undefined if it must get them as they are. */
export function cacheableHeaders(url: string, headers: Header[]): Header[] | undefined {
  const isAboutCaching = ({ name }: Header): boolean => /^(cache-control|pragma|expires)$/i.test(name);
  const caching = headers.filter(isAboutCaching).map(({ value }) => value);
  if (!HASHED_NAME.test(url) || /no-store|max-age=[1-9]/i.test(caching.join())) return undefined;
  return [...headers.filter((header) => !isAboutCaching(header)), { name: 'cache-control', value: 'max-age=3600' }];
}
