// Builds this machine's standalone archive, and uses it without Node.js. It needs the npm registry.
import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from '../support/test.js';
import { checkCommands, MANIFEST, ROOT, test } from './install/checks.js';

test('runs with no node on PATH, directly and through links', async ({ project, page }) => {
  const { dir, run } = project;
  const target = `${process.platform}-${process.arch}`;
  const name = `rendercrawl-${MANIFEST.version}-${target}`;
  await run([process.execPath, join(ROOT, 'scripts/pack-standalone.js'), '--out', dir, target]);
  mkdirSync(join(dir, 'my tools'));
  await run(['tar', '-xzf', `${name}.tar.gz`, '-C', 'my tools']);
  expect(await run([`my tools/${name}/rendercrawl`, '--version'], { env: { PATH: '/nowhere' } })).toContain(target);

  const env = { PATH: toolsWithoutNode(join(dir, 'bin')) };
  await run(['sh', '-c', '! command -v node'], { env });
  symlinkSync(`my tools/${name}/rendercrawl`, join(dir, 'first-link'));
  symlinkSync('../first-link', join(env.PATH, 'rendercrawl'));
  await checkCommands(project, page, 'rendercrawl', env);
});

/** A system's browser is often a shell script, which needs the usual tools. */
function toolsWithoutNode(bin) {
  const taken = new Set(['node', 'nodejs', 'npm', 'npx', 'rendercrawl']);
  mkdirSync(bin);
  for (const folder of process.env.PATH.split(delimiter).filter(existsSync)) {
    for (const tool of readdirSync(folder).filter((tool) => !taken.has(tool))) {
      taken.add(tool);
      symlinkSync(join(folder, tool), join(bin, tool));
    }
  }
  return bin;
}
