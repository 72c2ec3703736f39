import { LAYOUT, type Screen } from '../../../../model/view.js';
import { tidy } from './text.js';
import { shadowRootOf } from './tree.js';
import { isShown } from './visibility.js';
import type { Run } from './walk.js';

export interface SeenScreen extends Screen {
  element: Element;
}

/** Markup that exists only on a failure screen, or is shown only then. */
const MARKUP: [name: string, selector: string][] = [
  ['Next.js', 'h1.next-error-h1'],
  ['Docusaurus', '#__docusaurus-base-url-issue-banner-container > *'],
  ['VitePress', 'div.NotFound'],
  ['Blazor', '#blazor-error-ui'],
  ['Vite', 'vite-error-overlay'],
  ['webpack', 'iframe#webpack-dev-server-client-overlay'],
  ['WordPress', 'body#error-page'],
  ['PHP', 'table.xdebug-error.xe-fatal-error, table.xdebug-error.xe-uncaught-exception'],
  ['Flask', 'body > div.debugger > div.traceback'],
  ['Django', 'body > #summary .exception_value'],
];
const ANY_MARKUP = MARKUP.map(([, selector]) => selector).join();

/** Words that a framework or server prints. A manual may quote them, so they count only on a page with little else. */
const WORDS: [name: string, text: RegExp][] = [
  ['Next.js', /^Application error: a (client|server)-side exception|^This page couldn.t load$/],
  ['React Router', /^Unexpected Application Error!$|^Application Error$/],
  ['Docusaurus', /^This page crashed\.?$/],
  ['Spring', /^Whitelabel Error Page$/],
  ['ASP.NET', /^Server Error in '.*' Application|^An unhandled exception occurred while processing the request/],
  ['WordPress', /^Error establishing a database connection$|^There has been a critical error on (this|your) website/],
  ['Express', /^Cannot GET \/\S*$/],
  ['Apache', /^The server encountered an internal error (or misconfiguration )?and was unable to complete/],
  ['Tomcat', /^HTTP Status [45]\d\d [–-] /],
];
/** Printed into the middle of a page, wherever the script died. */
const PHP_FATAL = /^(PHP )?(Fatal|Parse) error ?: .+ on line \d+/;
const MAX_OTHER_RUNS = 8;
const MAX_OTHER_PROSE_CHARS = 500;

export function findScreen(runs: Run[]): SeenScreen | undefined {
  const content = runs.filter(({ kind, area }) => kind === 'text' && area !== LAYOUT);
  const found = byMarkup(content) ?? byPhpFatal(content) ?? byWords(content);
  if (!found) return undefined;
  const texts = [found.text, ...content.slice(0, 3).map(({ text }) => text)].join(' ');
  return { ...found, notFound: found.name === 'VitePress' || /\b404\b|^Cannot GET/.test(texts) || undefined };
}

function byMarkup(content: Run[]): SeenScreen | undefined {
  const element = [...document.querySelectorAll(ANY_MARKUP)].find(isShown);
  if (!element) return undefined;
  const name = MARKUP.find(([, selector]) => element.matches(selector))?.[0] as string;
  // biome-ignore lint/performance/useDomNodeTextContent: only what is shown should be quoted
  const shown = shadowRootOf(element)?.querySelector('.message')?.textContent ?? (element as HTMLElement).innerText;
  // A heading that holds only the status has its explanation beside it.
  const text = /^\d+$/.test(tidy(shown))
    ? content
        .slice(0, 2)
        .map((run) => run.text)
        .join(' ')
    : shown;
  return { name, element, text: tidy(text) };
}

function byPhpFatal(content: Run[]): SeenScreen | undefined {
  const run = content.find(
    ({ role, text, element }) =>
      role !== 'code' && role !== 'quote' && element.localName === 'b' && PHP_FATAL.test(text),
  );
  return run && { name: 'PHP', element: run.element, text: tidy(run.text) };
}

function byWords(content: Run[]): SeenScreen | undefined {
  if (content.length > MAX_OTHER_RUNS * 3) return undefined;
  for (const [index, run] of content.slice(0, 2).entries()) {
    const name = WORDS.find(([, text]) => text.test(run.text))?.[0];
    if (!name || (index > 0 && (run.role === 'code' || run.role === 'quote'))) continue;
    // A server's own screen stands outside the site's layout, and may go on at length.
    const prose = content.filter((other) => other !== run && other.role === undefined);
    const isBare = document.querySelector('nav, header, footer, main') === null;
    const isBrief = prose.reduce((sum, { chars }) => sum + chars, 0) < (isBare ? MAX_OTHER_PROSE_CHARS * 2 : 120);
    if (isBrief) return { name, element: run.element, text: tidy(run.text) };
  }
  return undefined;
}
