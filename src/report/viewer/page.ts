import { createHash } from 'node:crypto';
import { readAsset } from '../../package.js';
import { printable } from '../../text/printable.js';
import { PAGE_MARK } from '../formatter.js';

/** Data whose lists may be made as they are written. */
export type Streamed<Data> = {
  [Name in keyof Data]: NonNullable<Data[Name]> extends (infer Item)[]
    ? Iterable<Item> | Extract<Data[Name], undefined>
    : Data[Name];
};

/** One file that needs no network: a bundle of src/ui, and the data that it shows. Only that bundle may run in it. */
export function* htmlPage(bundle: string, title: string, data: object): Iterable<string> {
  const script = readAsset(`${bundle}.js`);
  const style = readAsset(`${bundle}.css`);
  const policy = [
    "default-src 'none'",
    `script-src '${digest(script)}'`,
    `style-src '${digest(style)}'`,
    "img-src 'self' file: data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  yield `<!doctype html>
<html lang="en">
<meta charset="utf-8">
${PAGE_MARK}
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>${printable(title).replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
<div id="root"></div>
<noscript>This page needs JavaScript. report.json holds the same facts.</noscript>
<script type="application/json" id="data">`;
  yield* jsonPieces(data);
  yield `</script>\n<script>${script}</script>\n</html>\n`;
}

/** The first start URL's host, to name the page by. */
export function hostOf([url]: string[]): string {
  return url === undefined ? 'the site' : new URL(url).host;
}

export function* jsonPieces(data: object): Iterable<string> {
  let separator = '{';
  for (const [name, value] of Object.entries(data)) {
    if (value === undefined) continue;
    yield `${separator}"${name}":`;
    if (typeof value === 'object' && Symbol.iterator in value) yield* listPieces(value);
    else yield inert(value);
    separator = ',\n';
  }
  yield '}';
}

function* listPieces(items: Iterable<unknown>): Iterable<string> {
  let separator = '';
  yield '[';
  for (const item of items) {
    yield separator + inert(item);
    separator = ',\n';
  }
  yield ']';
}

/** Without a `<`, no text can end the element that holds it. */
function inert(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}

function digest(text: string): string {
  return `sha256-${createHash('sha256').update(text).digest('base64')}`;
}
