import type { PastFinding } from './report.js';
import type { Signature } from './signature.js';

/** What a comparison needs of an earlier report.json. */
export interface Baseline {
  /** The absolute path that it was read from. */
  path: string;
  /** Of its start URLs, and of where they redirected to. */
  origins: string[];
  rendered: boolean;
  findings: BaselineFinding[];
  /** Of its healthy pages, by their `signatureKey`. */
  signatures?: Record<string, Signature>;
}

export interface BaselineFinding extends PastFinding {
  referrers: string[];
  pages?: string[];
  /** A click revealed the link to it. */
  behindClick?: boolean;
}
