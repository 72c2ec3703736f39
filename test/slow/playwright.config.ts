import { defineConfig } from '@playwright/test';

/** What is left out of `npm test`: checks that take minutes, and the longest of the ordinary tests. */
export default defineConfig({
  workers: 1,
  reporter: 'list',
  projects: [
    { name: 'checks', testMatch: '*.slow.ts', timeout: 900_000 },
    { name: 'tagged', testDir: '..', testIgnore: 'bench/**', grep: /@slow/, fullyParallel: true, timeout: 120_000 },
  ],
});
