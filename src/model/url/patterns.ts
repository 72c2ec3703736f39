import picomatch from 'picomatch';
import { decoded, routeOf, routePath } from './url.js';

export type UrlTest = (url: URL) => boolean;

/**
 * A pattern is a path prefix on segment boundaries (`/blog`), or a glob where `*` stays within a segment and `**` does
 * not. One that starts with a scheme is compared with the whole URL; a glob without a slash, with the last segment.
 */
export function urlMatcher(patterns: readonly string[]): UrlTest {
  const tests = patterns.map(compile);
  return (url) => tests.some((test) => test(url));
}

function compile(typed: string): UrlTest {
  const pattern = composed(typed.trim());
  const isAbsolute = /^https?:\/\//i.test(pattern);
  const test = /[*{]/.test(pattern)
    ? globTest(pattern, isAbsolute)
    : prefixTest(isAbsolute ? pattern : rooted(pattern));
  return (url) => {
    const path = (isAbsolute ? url.origin : '') + composed(url.pathname);
    if (test(path) || (pattern.includes('?') && test(path + composed(url.search)))) return true;
    if (pattern.includes('#') && url.hash !== '' && test(path + composed(url.hash))) return true;
    return routeOf(url) !== '' && (test(path + composed(routeOf(url))) || test(composed(routePath(url))));
  };
}

/** An accent may be stored apart from its letter, as macOS does, and looks the same. */
function composed(text: string): string {
  return decoded(text).normalize();
}

function rooted(pattern: string): string {
  return pattern.startsWith('/') ? pattern : `/${pattern}`;
}

function globTest(pattern: string, isAbsolute: boolean): (text: string) => boolean {
  const anchored =
    isAbsolute || pattern.startsWith('**') ? pattern : pattern.includes('/') ? rooted(pattern) : `**/${pattern}`;
  // In a URL these are ordinary characters.
  const isMatch = picomatch(anchored.replace(/[?[\]()!+@|]/g, '\\$&'), { dot: true, windows: false });
  return (text) => isMatch(text) || (text.endsWith('/') && isMatch(text.slice(0, -1)));
}

function prefixTest(prefix: string): (text: string) => boolean {
  return prefix.includes('?') ? (text) => text.startsWith(prefix) : (text) => isUnder(text, prefix);
}

/** `/blog` and `/blog/a` are under `/blog`; `/blog2` is not. */
export function isUnder(path: string, prefix: string): boolean {
  const bare = prefix.endsWith('/') ? prefix.slice(0, -1) : prefix;
  return path.startsWith(bare) && (path.length === bare.length || path[bare.length] === '/');
}
