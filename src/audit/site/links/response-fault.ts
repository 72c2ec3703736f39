import { STATUS_CODES } from 'node:http';
import type { Failure } from '../../../model/visit.js';
import type { Answer } from '../entries.js';

/** What is wrong with an answer, as far as HTTP can tell. */
export interface ResponseFault {
  /** `unverified`: the crawler was turned away or could not ask, so a visitor may well get through. */
  state: 'dead' | 'unverified' | 'loop';
  /** Completes a sentence that starts with the URL. */
  phrase: string;
  /** It holds for every URL of the host. */
  ofHost?: boolean;
  /** A visitor meets it too, but it may pass or a browser may mend it. */
  mild?: boolean;
}

type Response = Pick<Answer, 'status' | 'failure' | 'challenged'>;

const TURNED_AWAY: Record<number, string> = {
  401: 'asks for a sign-in',
  403: 'refuses the crawler',
  407: 'asks for a sign-in to a proxy',
  429: 'limits the rate of requests',
  999: 'refuses the crawler',
};
const GONE = new Set([404, 410]);
/** What an endpoint says to a request that lacks the form's method or fields. */
const WANTS_A_SUBMISSION = new Set([400, 405, 406, 411, 412, 415, 419, 422, 501]);
/** These say more of this machine's network than of the host. */
const LOCAL_NETWORK_ERROR =
  /EAI_AGAIN|EAI_FAIL|NAME_RESOLUTION_FAILED|ENETUNREACH|ENETDOWN|INTERNET_DISCONNECTED|PROXY|TUNNEL/i;
/** Browsers fetch a missing intermediate certificate; most other clients do not. */
const INCOMPLETE_CHAIN = /UNABLE_TO_VERIFY_LEAF_SIGNATURE|UNABLE_TO_GET_ISSUER_CERT/;

/** `isCrawled`: the answer came from a server whose pages were crawled, where silence cannot be a defence against bots. */
export function faultIn({ status, failure, challenged }: Response, isCrawled: boolean): ResponseFault | undefined {
  if (challenged) return { state: 'unverified', phrase: 'answers with a bot challenge', ofHost: !isCrawled };
  if (status === null || status < 400) return failure && faultInFailure(failure, isCrawled);

  const refusal = TURNED_AWAY[status];
  if (refusal) return { state: 'unverified', phrase: `${refusal} (${status})`, ofHost: !isCrawled };
  const phrase = `answers ${status} ${STATUS_CODES[status] ?? ''}`.trimEnd();
  if (isCrawled || GONE.has(status)) return { state: 'dead', phrase };
  // Bot checks also hide behind 400, 406 and 503.
  return status >= 500 && status !== 503 ? { state: 'dead', phrase, mild: true } : { state: 'unverified', phrase };
}

/** A form's action was asked without a submission, so only its absence counts against it. */
export function faultInAction(response: Response, isCrawled: boolean): ResponseFault | undefined {
  const { status } = response;
  if (status !== null && WANTS_A_SUBMISSION.has(status)) return undefined;
  const fault = faultIn(response, isCrawled);
  if (fault?.state !== 'dead' || status === null || GONE.has(status)) return fault;
  return { state: 'unverified', phrase: `${fault.phrase} when nothing is submitted` };
}

function faultInFailure({ kind, message }: Failure, isCrawled: boolean): ResponseFault | undefined {
  if (LOCAL_NETWORK_ERROR.test(message)) {
    return { state: 'unverified', phrase: `could not be reached from this machine (${message})`, ofHost: true };
  }
  const silence = { state: isCrawled ? 'dead' : 'unverified', ofHost: !isCrawled } as const;
  switch (kind) {
    case 'dns':
      return { state: 'dead', phrase: 'has an unknown host name', ofHost: true };
    case 'refused':
      return { state: 'dead', phrase: 'refuses connections', ofHost: true };
    case 'tls': {
      const mild = !isCrawled && INCOMPLETE_CHAIN.test(message);
      return { state: 'dead', phrase: `has a TLS fault (${message})`, ofHost: true, mild };
    }
    case 'redirect-loop':
      return { state: 'loop', phrase: 'redirects in a loop', mild: !isCrawled };
    case 'timeout':
      return { ...silence, phrase: 'does not answer in time' };
    case 'reset':
      return { ...silence, phrase: 'drops the connection' };
    case 'other':
      return { ...silence, phrase: `cannot be loaded (${message})` };
    case 'unread':
      return { state: 'unverified', phrase: `could not be judged (${message})` };
    case 'hung':
    case 'crashed':
      // The server did its part; the rules for rendered pages report these.
      return undefined;
  }
}
