import { MAX_URL_LENGTH } from '../../../../model/limits.js';
import type { Render } from '../../../../model/render.js';
import type { Reading } from '../../protocol.js';
import { parsing } from '../idle.js';
import { violations } from '../watch/errors.js';
import { queryAll } from './tree.js';
import { isShown } from './visibility.js';

type Violation = NonNullable<Render['violations']>[number];

const EMBEDS: Record<string, string> = { 'frame-src': 'iframe, frame', 'object-src': 'object, embed' };
/** A deferred script that is told which site it is on is a service's tag, and stands as much apart as an `async` one. */
const TAG_SETTING = /^(domain|(web)?site(Id|Key)?|token|projectId)$/;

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

/** The scripts that do not hold up the document. One that a script has added is `async`, unless it was told otherwise. */
export function readScripts(roots: (Document | ShadowRoot)[]): Reading['scripts'] {
  return (queryAll('script[src]', roots) as HTMLScriptElement[]).flatMap((script) => {
    const { src: url, type, async, defer, dataset } = script;
    if (type === 'module') return { url, loading: 'module' };
    const isTag = defer && Object.keys(dataset).some((name) => TAG_SETTING.test(name));
    return async || defer ? { url, loading: async || isTag ? 'async' : 'defer' } : [];
  });
}

function addressOf(element: Element): string {
  return (element as HTMLObjectElement).data ?? (element as HTMLIFrameElement).src;
}
