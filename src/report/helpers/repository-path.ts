import { existsSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { isScriptUrl, type SourcePlace } from '../../model/source.js';

/**
 * The file as GitHub wants it, from the root of the checkout. A map names it from the root of its project, which in a
 * monorepo is the folder that the command runs in. Undefined for a script that has no map.
 */
export function repositoryPath(source: SourcePlace | undefined): string | undefined {
  if (!source || isScriptUrl(source.file)) return undefined;
  const root = process.env.GITHUB_WORKSPACE;
  const path = root && existsSync(source.file) ? relative(root, source.file) : source.file;
  return path.startsWith('..') ? source.file : path.replaceAll(sep, '/');
}
