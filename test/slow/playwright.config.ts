import { defineConfig } from '@playwright/test';

/** Checks that take minutes, and so are left out of `npm test`. */
export default defineConfig({ testMatch: '*.slow.ts', workers: 1, timeout: 900_000, reporter: 'list' });
