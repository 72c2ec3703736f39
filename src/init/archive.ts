import { exec } from 'node:child_process';
import { cp, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { messageOf, RunError } from '../errors.js';
import { ROOT, VERSION } from '../package.js';

export const ARCHIVE_NAME = `rendercrawl-${VERSION}.tgz`;

/** This installation as an npm package. No registry has rendercrawl, so a CI job can get it only from the repository. */
export async function packSelf(): Promise<Buffer> {
  const draft = await mkdtemp(join(tmpdir(), 'rendercrawl-pack-'));
  try {
    // npm would run the scripts, which build from sources that an installation lacks.
    const { scripts: _, ...manifest } = JSON.parse(await readFile(join(ROOT, 'package.json'), 'utf8'));
    await writeFile(join(draft, 'package.json'), JSON.stringify(manifest, undefined, 2));
    const paths = [...(manifest.files as string[]).filter((path) => !path.startsWith('!')), 'LICENSE'];
    for (const path of paths) await cp(join(ROOT, path), join(draft, path), { recursive: true });
    await promisify(exec)('npm pack --silent', { cwd: draft });
    return await readFile(join(draft, ARCHIVE_NAME));
  } catch (error) {
    throw new RunError(
      `Could not pack rendercrawl for the CI job (${messageOf(error).split('\n', 1)[0]}). Add it to the project's devDependencies, and run init again.`,
    );
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}
