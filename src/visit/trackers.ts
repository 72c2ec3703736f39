import { createRequire } from 'node:module';
import type { UrlTest } from '../model/url/patterns.js';

type ThirdPartyWeb = typeof import('third-party-web/nostats-subset.js');

const TRACKING_CATEGORIES = new Set(['analytics', 'ad', 'tag-manager']);
/** A host that says what it is for, or is named after a counter that people run themselves. */
const TELLING_HOST =
  /analytics|(^|[.-])(telemetry|pixel|umami|plausible|matomo|piwik|goatcounter|ackee|shynet|countly)[.-]/;
/** Counters that the list lacks, or files under their company's other business. With their subdomains. */
const OTHER_TRACKERS = `
  clarity.ms cloudflareinsights.com i.posthog.com gc.zgo.at va.vercel-scripts.com vercel-insights.com pirsch.io
  rudderlabs.com rudderstack.com swetrix.org swetrix.com openpanel.dev counter.dev splitbee.io ct.pinterest.com
  tr.snapchat.com hs-scripts.com hsadspixel.net hscollectedforms.net`
  .trim()
  .split(/\s+/);
const OTHER_BEACONS = /^connect\.facebook\.net\/.*fbevents|^www\.facebook\.com\/tr\b|^track(-\w+)?\.hubspot\.com\//;
/** Paths that mean a counter on any host, since platforms and proxies put them on the site's own. */
const BEACON_PATHS =
  /^[^/]+\/(_vercel\/(speed-)?insights\/|cdn-cgi\/(rum|zaraz)\b|\.netlify\/scripts\/rum)|\/(matomo|piwik)\.(php|js)$|\/g\/collect$|^(umami|plausible|analytics|stats)\.[^/]+\/api\/(send|event|collect)$/;

/** Whether a request only counts visitors. Of the site's own, only those to a well-known path do. */
export function trackerTest(isOwn: UrlTest): UrlTest {
  const { getEntity }: ThirdPartyWeb = createRequire(import.meta.url)('third-party-web/nostats-subset.js');
  return (url) => {
    const { hostname, pathname } = url;
    if (BEACON_PATHS.test(hostname + pathname)) return true;
    if (isOwn(url)) return false;
    // The list names some hosts without their regional ones.
    const names = hostname.split('.').map((_, index, labels) => labels.slice(index).join('.'));
    const entity = names.map((name) => getEntity(`https://${name}/`)).find(Boolean);
    return (
      TRACKING_CATEGORIES.has(entity?.category ?? '') ||
      TELLING_HOST.test(hostname) ||
      names.some((name) => OTHER_TRACKERS.includes(name)) ||
      OTHER_BEACONS.test(hostname + pathname)
    );
  };
}
