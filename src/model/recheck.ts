import type { Finding } from './report.js';

/** What became of one saved finding when its URLs were loaded again. */
export type Rechecked = { past: Finding } & (
  | { state: 'fixed' }
  /** `now` may be another fault at the same URL. */
  | { state: 'failing'; now: Finding }
  | { state: 'unverified'; reason: string }
);
