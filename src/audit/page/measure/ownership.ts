import { hasFailed } from '../../../model/data-request.js';
import { framesOf } from '../../../model/faults/stack.js';
import type { Exception } from '../../../model/render.js';
import type { Page } from './page.js';

// Whether what a page threw or logged is a fault of the site itself.

/** What a page throws when a script that it counts on, or an answer, is not there. */
export const MISSES_GLOBAL =
  /^ReferenceError|window\.[\w.$]+ is not a function|Failed to fetch|Network ?Error|Loading .*chunk/i;
/** The server's HTML and the browser's first drawing differed, and the framework drew the page again. */
const MISMATCH =
  /React error #(418|42[1-35])\b|hydrat.*(match|differ)|match.*(hydrat|server-rendered)|error (occurred )?(while|during) hydrat/i;
/** Libraries say these on pages that work. */
const NO_FAULT = /ResizeObserver loop|^Script error|AbortError|^Cancell?ed|^Warning:|deprecat/i;
/** What a browser throws for a right or a device that it lacks. */
export const LACKS_PERMISSION =
  /^Not(Allowed|Supported|Readable)Error|permission (denied|dismissed)|denied permission|permissions? policy|user (gesture|activation)|WebGL|geolocation|\bnavigator\.\w+|reading '(writeText|readText|getUserMedia|getCurrentPosition)'/i;

export function isHydrationMismatch({ message }: Exception): boolean {
  return MISMATCH.test(message);
}

export function isOwnException(exception: Exception, page: Page): boolean {
  const { message, stack, source } = exception;
  if (isHydrationMismatch(exception) || NO_FAULT.test(message) || LACKS_PERMISSION.test(message)) return false;
  const scripts = [...framesOf(stack).map(({ file }) => file), source ?? []]
    .flat()
    .filter((url) => /^https?:/.test(url));
  if (scripts.length > 0 && !scripts.some((url) => page.isOwn(url) || page.norms.servesCode(url))) return false;
  return !(MISSES_GLOBAL.test(message) && lacksThirdParty(page));
}

/** Another site's script or answer is missing, and was not in the baseline. */
function lacksThirdParty({ render: { failedAssets, blocked = [], requests }, isOwn, ageOf }: Page): boolean {
  const scripts = [...failedAssets.filter(({ kind }) => kind === 'script'), ...blocked.map((url) => ({ url }))];
  return (
    scripts.some((script) => !isOwn(script.url) && ageOf({ script }) !== 'old') ||
    requests.some((request) => hasFailed(request) && !isOwn(request.url) && ageOf({ request }) !== 'old')
  );
}
