import { type UrlTest, urlMatcher } from '../model/url/patterns.js';
import { trackerTest } from './trackers.js';

const ANALYTICS = 'analytics';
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
  const isTracker = patterns.includes(ANALYTICS) ? trackerTest(isOwn) : undefined;
  return {
    isOn: patterns.length > 0,
    isNamed,
    isBlocked: (url) => isNamed(url) || isTracker?.(url) === true,
  };
}

function hostTest(pattern: string): UrlTest[] {
  const [, host, path = '/'] = HOST_PATTERN.exec(pattern) ?? [];
  if (!host) return [];
  const hasPath = urlMatcher([path]);
  const ending = `.${host.toLowerCase()}`;
  return [(url) => (`.${url.hostname}`.endsWith(ending) || `.${url.host}`.endsWith(ending)) && hasPath(url)];
}
