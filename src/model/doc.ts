import type { ConsentAnswer } from './content/consent.js';
import type { Fingerprint } from './content/fingerprint.js';
import type { ControlTally } from './control-counts.js';

/** What an HTML document says of itself, read alike with and without a browser. */
export interface Doc {
  title: string | null;
  lang?: string;
  canonical?: string;
  /** From `<link rel="alternate" hreflang>`. */
  alternates: { lang: string; url: string }[];
  /** From `og:image`. */
  image?: string;
  noindex?: boolean;
  hasPasswordField?: boolean;
  /** The actions of its first GET forms that have no named field, and so send no query. */
  bareForms?: string[];
  /** Every id and `<a name>`: what a fragment can point at. */
  ids: string[];
  /** Of the text in `<main>`, or without one, of the text outside header, nav, aside and footer. */
  fingerprint: Fingerprint;
  /** The labels of some controls that look like navigation and are no links. */
  linkless?: string[];
  /** A script listens for changes of the address. */
  hearsHash?: boolean;
  /** The hidden panels that its own links name by their fragments. */
  hiddenIds?: string[];
  /** Of a page that links to few others: how many things besides links a visitor could press. */
  controlCount?: number;
  /** What --click could press. */
  controls?: ListedControl[];
  /** The controls that are not among them. */
  unlisted?: ControlTally;
  /** Under --click: a script may take over the clicks on its links. */
  hasRouter?: boolean;
  /** By the key of each control that --click pressed: a hash of where it led, or 0 for nowhere. */
  pressed?: Record<string, number>;
  /** The page asked for consent, and this was the crawl's answer. */
  consent?: ConsentAnswer;
  /** The limits that this page ran into. */
  truncated?: Truncation[];
}

export interface ListedControl {
  /** Finds it again, also in another load of the page. */
  key: string;
  /** Equal for controls that stand at the same place in their pages' markup. */
  shape: number;
  /** Only a cursor or a listener gives it away, as they do a tooltip's icon or a heading that folds. */
  isInformal?: boolean;
  /** It lies in the site's header, navigation, sidebar or footer. */
  inLayout?: boolean;
}

export type Truncation = 'size' | 'links' | 'ids' | 'requests' | 'screenshot';

export function noteTruncation(doc: Doc, limit: Truncation): void {
  doc.truncated = [...new Set([...(doc.truncated ?? []), limit])];
}
