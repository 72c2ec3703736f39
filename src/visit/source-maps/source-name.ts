import { posix } from 'node:path';
import { decoded } from '../../model/url/url.js';
import { pathInRepository } from './repository.js';

/** What bundlers put before a path from the project's root. */
const BUNDLER_PREFIX = /^(webpack|ng|rollup):\/\/(@[^/]+\/)?[^/]*\/|^turbopack:\/+\[project\]\//;
const ORIGIN = /^[a-z][\w+-]+:\/\/[^/]*/i;

/**
 * A source's path from the project's root, which a map does not state. Bundlers name a source from that root, or climb
 * to it from their output folder. Development servers give a bare name, and serve the file at its path in the project.
 */
export function sourceName(source: string, scriptUrl: string, cwd = process.cwd(), mapFolder?: string): string {
  const written = source.replaceAll('\\', '/').replace(/\?.*/s, '');
  const isBare = !written.includes('/');
  const rooted = isBare ? posix.join(posix.dirname(new URL(scriptUrl).pathname), written) : written;
  const path = decoded(rooted.replace(BUNDLER_PREFIX, '').replace(ORIGIN, '')).replace(/^\/@fs(?=\/)/, '');
  const known = isBare ? undefined : pathInRepository(path, mapFolder === undefined ? [cwd] : [mapFolder, cwd], cwd);
  if (known !== undefined) return known;
  const here = `${posix.join('/', cwd.replaceAll('\\', '/'))}/`;
  // Normalising from the root drops every `..`, so that no name can point out of the project.
  const absolute = posix.join('/', path);
  return absolute.slice(!isBare && path.startsWith('/') && absolute.startsWith(here) ? here.length : 1);
}
