import { MAX_URL_LENGTH } from '../../../../model/limits.js';
import type { Render } from '../../../../model/visit.js';
import { parsing } from '../idle.js';
import { violations } from '../watch/errors.js';
import { queryAll } from './tree.js';
import { isShown } from './visibility.js';

type Violation = NonNullable<Render['violations']>[number];

const EMBEDS: Record<string, string> = { 'frame-src': 'iframe, frame', 'object-src': 'object, embed' };

/** Without the embeds that no visitor would see. */
export function readViolations(): Violation[] {
  return [...violations.values()].flatMap(({ directive, url }) => {
    const selector = EMBEDS[directive];
    if (selector === undefined || url === undefined) return { directive, url };
    // Of another site's address, the browser may tell only the origin.
    const embeds = queryAll(selector).filter((element) => addressOf(element).startsWith(url));
    // No element names the end of a redirect.
    if (embeds.length === 0) return queryAll(selector).some(isShown) ? { directive, url } : [];
    return embeds.filter(isShown).map((element) => ({ directive, url: addressOf(element).slice(0, MAX_URL_LENGTH) }));
  });
}

/** The style sheets and scripts that the document may still be waiting for. */
export function readBlockingAssets(): string[] {
  if (document.readyState === 'complete') return [];
  const styles = [...document.querySelectorAll<HTMLLinkElement>('head link[rel="stylesheet" i]')].filter(
    ({ sheet, media, disabled }) => !sheet && !disabled && matchMedia(media || 'all').matches,
  );
  const scripts = parsing.endedAt === undefined ? [...document.scripts].filter(({ async }) => !async) : [];
  return [...styles.map(({ href }) => href), ...scripts.map(({ src }) => src)].filter(Boolean);
}

function addressOf(element: Element): string {
  return (element as HTMLObjectElement).data ?? (element as HTMLIFrameElement).src;
}
