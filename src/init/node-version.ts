import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import semver from 'semver';
import { decodeText } from '../text/decode.js';

/** The Node.js for a project's CI job. */
export interface NodeVersion {
  /** Such as `24` or `22.12.0`. */
  version: string;
  /** What the project asks for, if rendercrawl cannot run on that. */
  tooOld?: string;
}

const RUNS_ON = '>=20.20';
const CURRENT_LTS = 24;
const LTS_NAMES: Record<string, number> = { gallium: 16, hydrogen: 18, iron: 20, jod: 22, krypton: 24 };
const VERSION_FILES: Record<string, RegExp> = {
  '.nvmrc': /^\s*([^\s#]+)/m,
  '.node-version': /^\s*([^\s#]+)/m,
  '.tool-versions': /^\s*node(?:js)?\s+([^\s#]+)/m,
  'mise.toml': /^\s*node\s*=\s*["']([^"']+)/m,
  '.mise.toml': /^\s*node\s*=\s*["']([^"']+)/m,
};

/** By the nearest version file in `folders`, or else by the first of the `ranges` that package.json files name. */
export function nodeVersionOf(folders: string[], ranges: string[]): NodeVersion {
  const pinned = folders.flatMap((folder) =>
    Object.entries(VERSION_FILES).flatMap(([name, pattern]) => {
      const file = join(folder, name);
      return (existsSync(file) && pattern.exec(decodeText(readFileSync(file)))?.[1]) || [];
    }),
  );
  const [named = '*'] = [...pinned, ...ranges];
  const wanted = String(LTS_NAMES[named.toLowerCase().replace(/^lts\//, '')] ?? named).replace(/^v/i, '');
  const range = semver.validRange(wanted) ?? '*';
  if (!semver.intersects(range, RUNS_ON)) return { version: String(CURRENT_LTS), tooOld: named };
  if (/^\d+(\.\d+){0,2}$/.test(wanted)) return { version: wanted };
  const majors = [CURRENT_LTS, CURRENT_LTS - 2, CURRENT_LTS - 4];
  const major =
    majors.find((one) => semver.intersects(range, `${one}.x ${RUNS_ON}`)) ?? semver.minVersion(range)?.major;
  return { version: String(major) };
}
