import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test',
  testIgnore: 'bench/**',
  // `npm run test:slow` runs these, which keeps this suite under ten minutes.
  grepInvert: /@slow/,
  fullyParallel: true,
  // Crawls spend much of their time waiting for deadlines, so workers outnumber the cores of a small machine.
  workers: 3,
  timeout: 120_000,
  forbidOnly: Boolean(process.env.CI),
  reporter: [['dot'], ['./test/support/count-reporter.ts']],
});
