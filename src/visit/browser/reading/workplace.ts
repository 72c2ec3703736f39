import type { Outcome } from '../../../model/visit.js';
import type { Secrets } from '../../secrets.js';
import type { VisitRequest } from '../../visitor.js';
import type { Interception } from '../network/interception.js';
import type { Traffic } from '../network/traffic.js';
import type { Tab } from '../tabs/tab.js';

/** A tab whose page has been read, and is still running. */
export interface Workplace {
  tab: Tab;
  traffic: Traffic;
  interception: Interception;
  secrets: Secrets;
}

/** Works a page once it has been read and photographed, so that no press can change its verdict. */
export type Afterwards = (place: Workplace, outcome: Outcome) => Promise<void>;

/** Loads a page in a tab of the pool. */
export type Read = (request: VisitRequest, afterwards?: Afterwards) => Promise<Outcome>;
