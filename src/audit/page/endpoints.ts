import type { DataRequest } from '../../model/visit.js';

/** What a request is for, as far as its method and name tell. */
export type Purpose = 'telemetry' | 'session' | 'extra' | 'data';

function word(names: string): RegExp {
  return new RegExp(`(?:^|[^a-z])(?:${names})(?:[^a-z]|$)`);
}

const TELEMETRY = word(
  'telemetry|beacons?|collect|pixel|rum|(?:web-?)?vitals|sentry|envelope|csp-reports?|pageviews?|heartbeat|gtag|gtm|matomo|piwik|plausible|umami|posthog|cdn-cgi|_vercel|speed-insights|googletagmanager|google-analytics',
);
/** Sent, these are telemetry. Fetched, they may be what a dashboard shows. */
const TELEMETRY_WHEN_SENT = word(
  'analytics|track(?:ing)?|metrics?|events?|logs?|logging|stats|ping|hits?|views?|impressions?|ingest|capture|monitoring|insights|traces|errors?|perf',
);
const SESSION = word(
  'me|sessions?|whoami|auth\\w*|oauth2?|user|userinfo|current-?user|viewer|identity|account|profile|token|refresh|login|csrf',
);
/** Things that a page does well without. */
const EXTRA = word(
  'flags?|features?|toggles|experiments?|ab|config|settings|preferences|banners?|promos?|promotions?|ads?|announcements?|notifications?|unread|badges?|geo\\w*|consent|version|health\\w*|ping|presence|manifest|locales?|i18n|translations?|search-?index|recommend\\w*|suggest\\w*|related|personali[sz]\\w*|optional|analytics|track(?:ing)?|prefetch|preload',
);

export function purposeOf(request: DataRequest): Purpose {
  const { status, method, detail } = request;
  const name = nameOf(request);
  if (TELEMETRY.test(name) || (isSent(request) && TELEMETRY_WHEN_SENT.test(name))) return 'telemetry';
  const isRefused = isDenied(request) || status === 400 || status === 419 || (status === 404 && !/\d/.test(name));
  if (SESSION.test(name) && (isRefused || /auth|log(ged)? ?in|sign/i.test(detail ?? ''))) return 'session';
  return method === 'HEAD' || EXTRA.test(name) ? 'extra' : 'data';
}

/** It tells the server something, as opposed to asking for something. */
export function isSent(request: DataRequest): boolean {
  return (
    request.method !== 'GET' && request.operation === undefined && !/graphql|search|query|list/.test(nameOf(request))
  );
}

function nameOf({ url, operation = '' }: DataRequest): string {
  return `${new URL(url).pathname} ${operation}`.replace(/([a-z])([A-Z])/g, '$1-$2').toLowerCase();
}

export function isTelemetry(url: string): boolean {
  const name = url.toLowerCase().replace(/\?.*/, '');
  return TELEMETRY.test(name) || /analytics|track|\bads?\b|\btag\b/.test(name);
}

export function isDenied({ status, outcome, detail }: DataRequest): boolean {
  if (outcome === 'error-body') return /unauth|not (authenticated|logged|signed)/i.test(detail ?? '');
  return status === 401 || status === 403;
}

/** The server has no such record, or no such feature. */
export function saysThereIsNone({ status }: DataRequest): boolean {
  return status === 404 || status === 501;
}

/** Such as `answered 500`. */
export function howItFailed({ outcome, status, detail, transport }: DataRequest): string {
  if (transport && outcome === 'network-error') return 'could not connect';
  switch (outcome) {
    case 'http-error':
      return `answered ${status}`;
    case 'cors':
      return 'was refused by CORS';
    case 'not-data':
      return `answered ${status} with ${detail}`;
    case 'error-body':
      return `answered ${status} with an error and no data`;
    case 'pending':
      return 'never answered';
    default:
      return detail === 'timed out' ? detail : `failed${detail ? ` with ${detail}` : ''}`;
  }
}
