import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';

export type Match = { file: string } | { redirect: string };

/** The decoded path, unless it is malformed, names a dotfile or could leave the directory. */
export function publicPath(pathname: string): string | undefined {
  try {
    const path = decodeURIComponent(pathname).replace(/\/+/g, '/');
    return path.split(/[\\/]/).some(isHidden) ? undefined : path;
  } catch {
    return undefined;
  }
}

function isHidden(name: string): boolean {
  return name.startsWith('.') && name !== '.well-known';
}

export function encodePath(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}

/** A page has one address, with or without a final slash, because its relative links depend on it. */
export async function matchPath(root: string, path: string): Promise<Match | undefined> {
  if (path.endsWith('/')) {
    const file = await indexOf(root, path);
    if (file) return { file };
    const bare = path.slice(0, -1);
    return (await firstFile(root, [`${bare}.html`])) ? { redirect: bare } : undefined;
  }
  const file = await firstFile(root, [path, `${path}.html`]);
  if (file) return { file };
  return (await indexOf(root, `${path}/`)) ? { redirect: `${path}/` } : undefined;
}

export function indexOf(root: string, folder: string): Promise<string | undefined> {
  return firstFile(root, [`${folder}index.html`, `${folder}index.htm`]);
}

/** The page that a single-page app draws every route in. Where the start page is prerendered, it is 200.html. */
export function shellOf(root: string): Promise<string | undefined> {
  return firstFile(root, ['/200.html', '/index.html', '/index.htm']);
}

/** Follows symbolic links, even out of the directory: packaged sites link to shared assets that way. */
export async function firstFile(root: string, paths: string[]): Promise<string | undefined> {
  for (const path of paths) {
    const stats = await stat(join(root, path)).catch(() => undefined);
    if (stats?.isFile()) return path;
  }
  return undefined;
}

/** The paths of the build's HTML files, sorted. A linked folder is not entered, since it may lead in a circle. */
export async function htmlFiles(root: string, skipped?: string, folder = '/'): Promise<string[]> {
  if (skipped && join(root, folder) === join(skipped, '/')) return [];
  const entries = await readdir(join(root, folder), { withFileTypes: true }).catch(() => []);
  const found: string[][] = [];
  for (const entry of entries.filter(({ name }) => !isHidden(name) && name !== 'node_modules')) {
    if (entry.isDirectory()) found.push(await htmlFiles(root, skipped, `${folder}${entry.name}/`));
    else if (/\.html?$/i.test(entry.name)) found.push([folder + entry.name]);
  }
  return found.flat().sort();
}
