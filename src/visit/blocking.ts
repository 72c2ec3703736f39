import { createRequire } from 'node:module';
import { type UrlTest, urlMatcher } from '../model/patterns.js';

type ThirdPartyWeb = typeof import('third-party-web/nostats-subset.js');

const ANALYTICS = 'analytics';
const TRACKING_CATEGORIES = new Set(['analytics', 'ad', 'tag-manager']);
/** Counters that the list lacks, or files under their company's other business. */
const OTHER_TRACKERS =
  /(^|\.)(clarity\.ms|cloudflareinsights\.com|i\.posthog\.com)\/|^connect\.facebook\.net\/.*fbevents|^www\.facebook\.com\/tr\b/;
const HOST_PATTERN = /^(?:\*\.)?((?:[\w-]+\.)+[\w-]+(?::\d+)?|localhost(?::\d+)?)(\/.*)?$/;

/** What `--block` names. */
export interface Blocking {
  isOn: boolean;
  /** By one of the user's own patterns. */
  isNamed: UrlTest;
  /** By those, or as a known tracker. */
  isBlocked: UrlTest;
}

/** A pattern is one of `--exclude`, a host with its subdomains, or the word "analytics". */
export function blockingOf(patterns: readonly string[], isOwn: UrlTest): Blocking {
  const named = patterns.filter((pattern) => pattern !== ANALYTICS);
  const tests = [urlMatcher(named), ...named.flatMap(hostTest)];
  const isNamed: UrlTest = (url) => tests.some((test) => test(url));
  const isTracker = patterns.includes(ANALYTICS) ? trackerTest() : undefined;
  return {
    isOn: patterns.length > 0,
    isNamed,
    isBlocked: (url) => isNamed(url) || (isTracker?.(url) === true && !isOwn(url)),
  };
}

function hostTest(pattern: string): UrlTest[] {
  const [, host, path = '/'] = HOST_PATTERN.exec(pattern) ?? [];
  if (!host) return [];
  const hasPath = urlMatcher([path]);
  const ending = `.${host.toLowerCase()}`;
  return [(url) => (`.${url.hostname}`.endsWith(ending) || `.${url.host}`.endsWith(ending)) && hasPath(url)];
}

function trackerTest(): UrlTest {
  const { getEntity }: ThirdPartyWeb = createRequire(import.meta.url)('third-party-web/nostats-subset.js');
  return ({ hostname, pathname }) =>
    OTHER_TRACKERS.test(hostname + pathname) ||
    TRACKING_CATEGORIES.has(getEntity(`https://${hostname}/`)?.category ?? '');
}
