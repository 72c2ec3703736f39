import { endsOnSignIn } from '../content/sign-in.js';
import { isIdentifier } from '../url/url.js';
import type { Visit } from '../visit.js';
import { PAGING_PARAMETER, partsOf } from './url-parts.js';
import { newRecordWord } from './urls.js';

/** Why an address is skipped once another of its kind has made a record. */
export const CREATES_LIKE_ANOTHER = 'another address of its kind created a record when it was opened';

/** A number in these tells where the visitor stands in a form, or when. */
const NO_ID = /^(_|t|ts|v|step|stage|tab|year|month|day)$/i;

const MOVED_FOR_GOOD = new Set([301, 308]);

/** The address for a new record on this visit's way, if it led on to an id: then opening it has made the record. */
export function creatorIn(visit: Visit): string | undefined {
  const hop = visit.redirects.find(
    ({ url, status }) => !MOVED_FOR_GOOD.has(status) && newRecordWord(new URL(url)) !== undefined,
  );
  if (!hop || endsOnSignIn(visit.url, visit)) return undefined;
  const known = idsIn(hop.url);
  return idsIn(visit.finalUrl).some((id) => !known.includes(id)) ? hop.url : undefined;
}

function idsIn(address: string): string[] {
  const { segments, parameters } = partsOf(new URL(address));
  const values = parameters.flatMap(([name, value]) => (NO_ID.test(name) || PAGING_PARAMETER.test(name) ? [] : value));
  // A record that has no title yet goes by a random name, or by one such as "untitled-3".
  const isName = (segment: string): boolean => /\d/.test(segment) && !/^(v|step-?)\d+$/.test(segment);
  return [...segments.filter(isName), ...values.filter(isIdentifier)];
}
