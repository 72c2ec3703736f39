import type { DataRequest } from '../../../model/data-request.js';

// What a request is for, as far as its method and name tell.

function word(names: string): RegExp {
  return new RegExp(`(?:^|[^a-z])(?:${names})(?:[^a-z]|$)`);
}

const TRACKER = word(
  'telemetry|beacons?|collect|pixel|rum|(?:web-?)?vitals|sentry|envelope|csp-reports?|pageviews?|heartbeat|gtag|gtm|matomo|piwik|plausible|umami|posthog|cdn-cgi|_vercel|speed-insights|googletagmanager|google-analytics',
);
/** Sent, these go to a tracker. Fetched, they may be what a dashboard shows. */
const TRACKER_WHEN_SENT = word(
  'analytics|track(?:ing)?|metrics?|events?|logs?|logging|stats|ping|hits?|views?|impressions?|ingest|capture|monitoring|insights|traces|errors?|perf',
);
const QUERY = /graphql|search|query|list|filter| \w/;
const SESSION = word(
  'me|sessions?|whoami|auth\\w*|oauth2?|user|userinfo|current-?user|viewer|identity|account|profile|token|refresh|login|csrf',
);
/** What a check of the session answers when there is none. */
const NO_SESSION: ReadonlySet<number | null> = new Set([400, 401, 403, 404, 419]);

export function isTracking(request: Pick<DataRequest, 'method' | 'url' | 'operation'>): boolean {
  const name = nameOf(request);
  return TRACKER.test(name) || (request.method !== 'GET' && !QUERY.test(name) && TRACKER_WHEN_SENT.test(name));
}

export function isTrackerFile(url: string): boolean {
  const name = url.toLowerCase().replace(/\?.*/, '');
  return TRACKER.test(name) || /analytics|track|\bads?\b|\btag\b/.test(name);
}

/** It asked who the visitor is, and was told that nobody is signed in. */
export function foundNoSession(request: DataRequest): boolean {
  return (
    SESSION.test(nameOf(request).replace(/.*\/\d+\b/, '')) && (NO_SESSION.has(request.status) || isDenied(request))
  );
}

export function isDenied({ status, detail = '' }: DataRequest): boolean {
  return status === 401 || status === 403 || /unauth|not (authenticated|logged|signed)/i.test(detail);
}

function nameOf({ url, operation = '' }: Pick<DataRequest, 'url' | 'operation'>): string {
  return `${new URL(url).pathname} ${operation}`.replace(/([a-z])([A-Z])/g, '$1-$2').toLowerCase();
}
