import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { lookup } from 'mime-types';
import { prose } from '../../../fixtures/html.js';
import type { Answer, Handler, Routes } from '../../../fixtures/server.js';
import type { LabelledPage } from './corpus.js';

/** An app marks with this text the chunk that its deployment is to lose. */
const LOST_CHUNK = 'lost-in-deployment';

export const THIRD_PARTY_HOST = '127.0.0.2';

export const never: Handler = () => undefined;

export const dropped: Handler = (request) => {
  request.socket.destroy();
  return undefined;
};

export function refusal(status: number): Answer {
  return { status, json: { code: status } };
}

export function script(body: string): Answer {
  return { headers: { 'content-type': 'text/javascript' }, body };
}

/** An API record with English filler, or with the given paragraphs. */
export function record(title: string, paragraphs = prose(title)): Answer {
  return { json: { title, paragraphs } };
}

export function paragraphs(texts: string[]): string {
  return texts.map((text) => `<p>${text}</p>`).join('\n');
}

/** The paths for a home page to link to. */
export function otherPaths(pages: LabelledPage[]): string[] {
  return pages.map(({ path }) => path).filter((path) => path !== '/');
}

export function linkList(pages: LabelledPage[]): string {
  const items = otherPaths(pages).map((path) => `<li><a href="${path}">${path.replace(/\W+/g, ' ').trim()}</a></li>`);
  return `<ul>${items.join('')}</ul>`;
}

/** Relative paths, with forward slashes. */
export function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => statSync(join(folder, file)).isFile())
    .map((file) => file.replaceAll(sep, '/'))
    .sort();
}

/** A static host. With a `fallback` file, every other path gets that file under 200. */
export function staticHost(folder: string, fallback?: string): Routes {
  const routes: Routes = {};
  for (const file of filesIn(folder)) {
    const body = readFileSync(join(folder, file));
    if (body.includes(LOST_CHUNK) && file.endsWith('.js')) continue;
    const type = lookup(file) || 'application/octet-stream';
    const headers =
      type === 'text/html' ? undefined : { 'content-type': type, 'cache-control': 'public, max-age=31536000' };
    routes[`/${file}`] = { headers, body };
    routes[`/${file}`.replace(/(index)?\.html$/, '')] = { headers, body };
    if (file === fallback) routes['*'] = { body };
  }
  return routes;
}

/** A 404 for each marked chunk in `folder`, which an app's own server would serve under `prefix`. */
export function lostChunks(folder: string, prefix: string): Routes {
  const lost = filesIn(folder).filter((file) => readFileSync(join(folder, file)).includes(LOST_CHUNK));
  return Object.fromEntries(lost.map((file) => [prefix + file, { status: 404, body: 'Not Found' }]));
}
