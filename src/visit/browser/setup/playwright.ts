import { createRequire } from 'node:module';

/** An `import` would have Node scan megabytes of Playwright's bundle for exported names, which is slow. */
export const { chromium, devices }: typeof import('playwright') = createRequire(import.meta.url)('playwright');
