import type { Probe } from './saved-crawl.js';
import type { Pointer } from './view.js';

/** What the audit wants observed before it gives its verdict. */
export type FollowUp = SecondLoad | ReferrerLoad | ProbeRequest;

export interface Suspicion {
  /** What the screenshot should point at. */
  pointer?: Pointer;
  /** Texts that belong to the site's layout, and so do not end the wait for content. */
  layout?: string[];
}

export interface SecondLoad extends Suspicion {
  kind: 'second-load';
  targetId: number;
}

export interface ReferrerLoad {
  kind: 'referrer';
  targetId: number;
  referrerId: number;
}

export interface ProbeRequest extends Omit<Probe, 'visit'> {
  kind: 'probe';
}
