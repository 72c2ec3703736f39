import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { MAX_SOURCE_MAP_BYTES } from '../../model/limits.js';
import { decoded } from '../../model/url/url.js';
import { TOO_LARGE } from './download.js';

/** The `.map` files below a folder. A site chooses among them by name, and so cannot have any other file read. */
export class LocalMaps {
  private constructor(
    readonly dir: string,
    private readonly paths: string[][],
  ) {}

  static async in(dir: string): Promise<LocalMaps> {
    return new LocalMaps(dir, await mapsBelow(dir, []));
  }

  /** The map of this name whose path ends most like the URL's. Throws a RangeError if it is too large. */
  async read(url: URL): Promise<string | undefined> {
    const wanted = url.pathname.split('/').map(decoded);
    const likeness = (path: string[]): number => {
      const differs = path.toReversed().findIndex((name, index) => name !== wanted.at(-1 - index));
      return differs === -1 ? path.length + 0.5 : differs;
    };
    const [best, next] = this.paths.filter((path) => likeness(path) > 0).sort((a, b) => likeness(b) - likeness(a));
    // Another script's map would point at the wrong lines, which is worse than at none.
    if (!best || (next && likeness(next) === likeness(best))) return undefined;
    const file = join(this.dir, ...best);
    if ((await stat(file)).size > MAX_SOURCE_MAP_BYTES) throw new RangeError(TOO_LARGE);
    return readFile(file, 'utf8');
  }
}

async function mapsBelow(dir: string, path: string[]): Promise<string[][]> {
  const found: string[][] = [];
  for (const entry of await readdir(join(dir, ...path), { withFileTypes: true }).catch(() => [])) {
    const { name } = entry;
    if (!entry.isDirectory() && name.endsWith('.map')) found.push([...path, name]);
    else if (entry.isDirectory() && name !== 'node_modules' && name !== '.git') {
      found.push(...(await mapsBelow(dir, [...path, name])));
    }
  }
  return found;
}
