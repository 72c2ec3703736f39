import { labelOf } from './text.js';

const LABELS: Record<string, string> = {
  wait: 'Loading',
  text: 'The page says',
  visibleText: 'All that it shows',
  loader: 'Still showing',
  screen: 'Error screen of',
  section: 'Empty section',
  blocked: 'Blocked by the crawl',
  consoleError: 'Console',
  exception: 'Thrown',
  source: 'Script',
  outcome: 'Result',
  body: 'Response',
  requestId: 'Request ID',
  placeholders: 'Not filled in',
  token: 'Value',
  finalUrl: 'Ends at',
  byPage: 'By a script or refresh',
  dropped: 'Lost parameters',
  rule: 'Seen once as',
  before: 'In the baseline',
  chars: 'Characters',
  parts: 'Texts, pictures and controls',
  violation: 'Refused by the policy',
  obstacle: 'In the way',
  boxes: 'Styled boxes',
  hasBase: 'Own font or background',
  stylesheets: 'Style sheets',
  otherFaults: 'As likely to blame',
  page: 'Seen twice on',
  effect: 'Change on the page',
};

/** For the fields whose values are our own codes. */
const VALUES: Record<string, Record<string, string>> = {
  wait: {
    settled: 'Finished, with nothing left to wait for',
    restless: 'Finished, though the page kept changing',
    deadline: 'Nothing more came before the time limit (--timeout)',
  },
  outcome: {
    ok: 'OK',
    pending: 'Never answered',
    cancelled: 'Cancelled',
    'http-error': 'Error status',
    'network-error': 'Connection failed',
    cors: 'Refused by CORS',
    'not-data': 'Not the data that was expected',
    'error-body': 'An error in place of data',
  },
  kind: {
    dns: 'Unknown host name',
    refused: 'Connection refused',
    reset: 'Connection closed',
    timeout: 'No answer in time',
    tls: 'TLS failed',
    hung: 'The page froze',
    unread: 'The page could not be read',
  },
};

/** One field of a finding's evidence, for someone who has not read the source. */
export function inPlainWords(key: string, value: unknown): { label: string; shown: unknown } {
  if (key === 'probe') return { label: 'Same as', shown: 'What the site shows at an address that does not exist' };
  const words = typeof value === 'string' && Object.hasOwn(VALUES[key] ?? {}, value) && VALUES[key]?.[value];
  return { label: LABELS[key] ?? labelOf(key), shown: words || value };
}
