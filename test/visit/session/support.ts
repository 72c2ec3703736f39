import type { IncomingMessage } from 'node:http';
import { article } from '../../../fixtures/html.js';
import type { Report } from '../../../src/index.js';
import { pathOf } from '../../crawl/support.js';

export const PATHS = ['/a', '/b', '/c', '/d', '/e', '/f'];
export const NAV = PATHS.map((path) => `<a href="${path}">${path}</a>`).join(' ');
export const SIGN_IN_FORM =
  '<h1>Sign in</h1><form method="post" action="/login"><input name="user"><input type="password" name="password"><button>Go</button></form>';

export function cookieOf({ headers }: Pick<IncomingMessage, 'headers'>, name: string): string | undefined {
  return new RegExp(`(?:^|; )${name}=([^;]*)`).exec(headers.cookie ?? '')?.[1];
}

export function stateWith(cookies: Record<string, string>, domain = '127.0.0.1', origins: object[] = []): string {
  return JSON.stringify({
    cookies: Object.entries(cookies).map(([name, value]) => ({ name, value, domain })),
    origins,
  });
}

/** An empty page whose script may call `draw()` to show an article with the navigation. */
export function app(script: string): string {
  const html = JSON.stringify(article('Members', NAV)).replaceAll('</', '<\\/');
  return `<!doctype html><title>App</title><div id="app"></div><script type="module">
    const draw = (more = '') => { app.innerHTML = ${html} + '<p>' + location.pathname + '</p>' + more; };${script}</script>`;
}

export function errorsOf({ findings }: Report): string[] {
  return findings.filter(({ severity }) => severity === 'error').map(({ rule, url }) => `${rule} ${pathOf(url)}`);
}
