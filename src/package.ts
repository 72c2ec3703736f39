import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// src/ and dist/ are siblings, so these paths hold for both the sources and the build.
const root = new URL('../', import.meta.url);

export const ROOT: string = fileURLToPath(root);
export const VERSION: string = JSON.parse(readFileSync(new URL('package.json', root), 'utf8')).version;

/** A bundle that the build made for a browser to run. */
export function readAsset(name: string): string {
  return readFileSync(new URL(`dist/assets/${name}`, root), 'utf8');
}
