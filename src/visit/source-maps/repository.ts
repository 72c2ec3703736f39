import { existsSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/**
 * The name of a source that lies outside the project, in another package of its repository. A map does not say where it
 * was written, so the file is looked for above each of `folders`, as far up as its path climbs.
 */
export function pathInRepository(path: string, folders: string[], cwd: string): string | undefined {
  const [, climb = '', rest = ''] = /^(?:\.\/)?((?:\.\.\/)*)(.*)$/s.exec(path) ?? [];
  const bases = folders.flatMap((folder) => upFrom(resolve(cwd, folder)).slice(0, climb.length / 3 + 1));
  const file = (isAbsolute(path) ? [path] : climb ? bases.map((base) => join(base, rest)) : []).find(existsSync);
  if (file === undefined) return undefined;
  const root = isInside(cwd, file) ? cwd : rootAbove(resolve(cwd, folders[0] ?? '.'));
  return root !== undefined && isInside(root, file) ? relative(root, file).replaceAll(sep, '/') : undefined;
}

/** A checkout may come without its history. */
function rootAbove(folder: string): string | undefined {
  const folders = upFrom(folder);
  const isCheckout = (one: string): boolean => one === process.env.GITHUB_WORKSPACE || existsSync(join(one, '.git'));
  return folders.find(isCheckout) ?? folders.find(isWorkspace);
}

function isWorkspace(folder: string): boolean {
  const manifest = join(folder, 'package.json');
  if (existsSync(join(folder, 'pnpm-workspace.yaml'))) return true;
  return existsSync(manifest) && /"workspaces"\s*:/.test(readFileSync(manifest, 'utf8'));
}

function upFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upFrom(dirname(folder))];
}

function isInside(folder: string, file: string): boolean {
  const path = relative(folder, file);
  return !path.startsWith('..') && !isAbsolute(path);
}
