import type { Visits } from './saved-crawl.js';

/** What the projects before it spare a project. */
export interface Earlier {
  /** The answer of another site's URL, which is the same for every visitor. */
  answerOf(url: string): Visits | undefined;
  sampling?: Sampling;
}

/** Narrows --sample to the pages that an earlier project has covered. */
export interface Sampling {
  isCovered(url: string): boolean;
  /** How many such pages are opened in all. */
  maxPages: number;
}
