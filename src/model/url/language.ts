import { segmentsOf } from './url.js';

const languageNames = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
const regionNames = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
const scriptNames = new Intl.DisplayNames('en', { type: 'script', fallback: 'none' });

/** Real language codes that, alone in a path, far more often are the English word or abbreviation. */
const EVERYDAY_WORDS = new Set(['my', 'to', 'as', 'or', 'an', 'so', 'am', 'io', 'os', 'ts', 'ps', 'cv', 'qu', 'in']);
const TAG = /^([a-z]{2}|fil|yue|ckb)(?:[-_]([a-z]{4}))?(?:[-_]([a-z]{2}|\d{3}))?$/;

/** True for `en`, `pt-BR` and `zh-Hans`; false for `go`, `my` and `to-do`. */
export function isLanguageTag(segment: string): boolean {
  const [, language, script, region] = TAG.exec(segment.toLowerCase()) ?? [];
  if (!language || languageNames.of(language) === undefined) return false;
  if (script && scriptNames.of(script.replace(/./, (first) => first.toUpperCase())) === undefined) return false;
  if (region && regionNames.of(region.toUpperCase()) === undefined) return false;
  if (!EVERYDAY_WORDS.has(language) || script) return true;
  return region !== undefined && new Intl.Locale(language).maximize().region === region.toUpperCase();
}

/** `/fr/jobs/1` becomes `/jobs/1`. */
export function withoutLanguage(path: string): string {
  const first = segmentsOf(path)[0];
  if (first === undefined || !isLanguageTag(first)) return path;
  return path.slice(path.indexOf(first) + first.length) || '/';
}
