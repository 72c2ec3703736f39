import { withoutLanguage } from './language.js';
import { type UrlTest, urlMatcher } from './patterns.js';
import { routePath } from './url.js';

export interface PathLimit {
  matches: UrlTest;
  max: number;
}

export function parsePathLimit(text: string): PathLimit {
  const equals = text.lastIndexOf('=');
  const isMatch = urlMatcher([text.slice(0, equals)]);
  return {
    max: Number(text.slice(equals + 1)),
    matches: (url) => isMatch(url) || isMatch(new URL(url.origin + withoutLanguage(routePath(url)) + url.search)),
  };
}
