import type { Header } from './relay.js';

// Many servers say nothing about caching, and then each page of a crawl downloads and compiles the whole application again.

export const BUILT_FILE_PATTERNS = (['Script', 'Stylesheet'] as const).map((resourceType) => ({
  resourceType,
  requestStage: 'Response' as const,
}));

/** A bundler names a file after its content, so what stands under such a name does not change. */
const HASHED_NAME = /[/._-](?=[\w-]*[\dA-Z])[\w-]{8,}\.(m?js|css)$/;

/** The headers with which the tab keeps the file for its later pages. Undefined if the server has its own rule. */
export function cacheableHeaders(url: string, headers: Header[]): Header[] | undefined {
  const hasRule = headers.some(({ name }) => /^(cache-control|pragma|expires)$/i.test(name));
  if (hasRule || !HASHED_NAME.test(url)) return undefined;
  return [...headers, { name: 'cache-control', value: 'max-age=3600' }];
}
