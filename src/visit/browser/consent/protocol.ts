import type { ConsentAnswer } from '../../../model/content/consent.js';

/** The property of `window` that holds the answerer. */
export const ANSWERER = '__rendercrawlConsent';

/** The code that answers a request for consent inside a page. */
export interface Answerer {
  /** True if autoconsent knew the dialog and has answered it. */
  byLibrary(wanted: ConsentAnswer): Promise<boolean>;
  /** Presses the control that gives this answer, or else one that accepts, and returns which it was. */
  byLabel(wanted: ConsentAnswer): ConsentAnswer | undefined;
}
