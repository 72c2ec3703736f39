import { createRequire } from 'node:module';

/** An `import` would have Node scan the whole list of suffixes for exported names, at every start. */
export const { getDomain, parse: parseHost }: typeof import('tldts') = createRequire(import.meta.url)('tldts');
