import type { ServerResponse } from 'node:http';
import { article } from '../../fixtures/html.js';
import type { Handler, Routes } from '../../fixtures/server.js';
import type { Report } from '../../src/index.js';
import { linking, pathOf } from '../crawl/support.js';

export const FOREVER = 'for (;;);';
export const running = (script: string, html = '') =>
  article(`Walk ${script.length}`, `${html}<script>${script}</script>`);

/** The rules that speak of each page, or its classification if none does. Valid pages are left out. */
export function verdictsOf({ pages, findings }: Report): Record<string, string> {
  const verdicts = pages.map(({ url, classification }) => {
    const rules = findings.filter((finding) => finding.url === url && finding.rule !== 'duplicate-content');
    return [pathOf(url), rules.map(({ rule }) => rule).join() || classification];
  });
  return Object.fromEntries(verdicts.filter(([, verdict]) => verdict !== 'valid'));
}

/** A site that has a healthy page after each of `pages`, which the same tab is likely to get. */
export function withBystanders(pages: Routes, assets: Routes = {}): Routes {
  const paths = Object.keys(pages).flatMap((path) => [path, `/after${path}`]);
  return { '/': linking('Home', ...paths), '/after/*': ({ url = '' }) => article(url), ...pages, ...assets };
}

export function dripping(type: string, start: string, drop: string, everyMs = 100): Handler {
  return (_, response: ServerResponse) => {
    response.writeHead(200, { 'content-type': type }).write(start);
    const timer = setInterval(() => response.writableNeedDrain || response.write(drop), everyMs);
    response.on('close', () => clearInterval(timer));
    return undefined;
  };
}
