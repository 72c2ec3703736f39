import type { Probe } from './saved-crawl.js';
import type { Pointer } from './view.js';

/** What the audit wants observed before it gives its verdict. */
export type FollowUp = SecondLook | ReferrerLook | ProbeRequest;

export interface Suspicion {
  /** What the screenshot should point at. */
  pointer?: Pointer;
  /** Texts that belong to the site's frame, and so do not end the wait for content. */
  frame?: string[];
}

export interface SecondLook extends Suspicion {
  kind: 'second-look';
  targetId: number;
}

export interface ReferrerLook {
  kind: 'referrer';
  targetId: number;
  referrerId: number;
}

export interface ProbeRequest extends Omit<Probe, 'visit'> {
  kind: 'probe';
}
