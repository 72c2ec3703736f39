import { type Classification, isStatusOnly } from '../model/report.js';
import type { ViewerPage } from '../model/viewer-data.js';

const NUMBERS = new Intl.NumberFormat('en-US');

export type Result = Classification | 'status_only' | 'ignored';

/** Worst first. */
export const RESULTS: Record<Result, string> = {
  broken: 'Broken',
  soft_failure: 'Soft failure',
  redirect_issue: 'Redirect issue',
  unverified: 'Unverified',
  ignored: 'Ignored',
  status_only: 'Status only',
  valid: 'OK',
};

export function resultOf(page: ViewerPage): Result {
  if (page.isIgnored) return 'ignored';
  return isStatusOnly(page) ? 'status_only' : page.classification;
}

export function count(value: number): string {
  return NUMBERS.format(value);
}

export function duration(ms: number): string {
  const seconds = Math.round(ms / 1000);
  return seconds < 60 ? `${(ms / 1000).toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** `linkText` becomes `Link text`. */
export function labelOf(key: string): string {
  const words = key.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/\burl/, 'URL');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Only such a URL may become a link. */
export function isWebUrl(text: string): boolean {
  return /^https?:\/\/\S+$/i.test(text);
}

export function originOf(url: string): string {
  return /^\w+:\/\/[^/?#]*/.exec(url)?.[0] ?? '';
}

/** A URL on `origin` by its path alone. Letters are unescaped, but nothing that could disguise the URL. */
export function shortUrl(url: string, origin: string): string {
  const short = url.startsWith(`${origin}/`) ? url.slice(origin.length) : url;
  return short.replace(/(%[89a-f][\da-f])+/gi, (escaped) => {
    try {
      const text = decodeURIComponent(escaped);
      return /[\p{C}\p{Z}]/u.test(text) ? escaped : text;
    } catch {
      return escaped;
    }
  });
}
