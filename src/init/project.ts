import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../errors.js';
import { readJsonFile } from '../options/json-file.js';
import { decodeText } from '../text/decode.js';
import { type Manager, managerOf } from './manager.js';
import { type NodeVersion, nodeVersionOf } from './node-version.js';

/** What the files of a project say about it. */
export interface Project {
  dir: string;
  /** The root of its git repository. Outside one, that of its workspace, or else `dir`. */
  root: string;
  hasPackage: boolean;
  scripts: Record<string, string>;
  dependencies: Set<string>;
  /** How the project or its workspace depends on rendercrawl, and in which folder that is written. */
  rendercrawl?: { spec: string; dir: string };
  manager: Manager;
  node: NodeVersion;
  /** Its file `<stem>.<any extension>`, as a module. */
  configOf(stem: string): string | undefined;
}

const names = z.record(z.string(), z.string()).catch({});
const packageSchema = z.object({
  scripts: names,
  dependencies: names,
  devDependencies: names,
  engines: names,
  volta: names,
  workspaces: z.unknown().optional(),
});

type Package = z.output<typeof packageSchema> & { dir: string };

export async function readProject(dir: string): Promise<Project> {
  const above = ancestorsOf(dir);
  const repository = above.find((folder) => existsSync(join(folder, '.git')));
  const own = await packageIn(dir);
  const outer = above.slice(1, repository ? above.indexOf(repository) + 1 : undefined);
  // A file above the project may be anybody's, so a mistake in it is not the project's.
  const others = (await Promise.all(outer.map((folder) => packageIn(folder).catch(() => [])))).flat();
  const workspace = others.find((one) => one.workspaces || existsSync(join(one.dir, 'pnpm-workspace.yaml')));
  const root = repository ?? workspace?.dir ?? dir;
  const folders = above.slice(0, above.indexOf(root) + 1);
  const packages = [own, ...others].filter((one) => folders.includes(one.dir));
  const manager = await managerOf(folders, workspace?.dir);
  // Yarn lets a workspace run only the programs that it depends on itself.
  const [rendercrawl] = [own, ...(workspace && manager.agent !== 'yarn@berry' ? [workspace] : [])].flatMap((one) => {
    const spec = one.devDependencies.rendercrawl ?? one.dependencies.rendercrawl;
    return spec === undefined ? [] : { spec, dir: one.dir };
  });
  const files = readdirSync(dir, { withFileTypes: true }).filter((entry) => !entry.isDirectory());
  return {
    dir,
    root,
    hasPackage: existsSync(join(dir, 'package.json')),
    scripts: own.scripts,
    dependencies: new Set(Object.keys({ ...own.dependencies, ...own.devDependencies })),
    rendercrawl,
    manager,
    node: nodeVersionOf(
      folders,
      packages.flatMap(({ volta, engines }) => volta.node ?? engines.node ?? []),
    ),
    configOf(stem) {
      const found = files.find(({ name }) => name.replace(/\.([cm]?[jt]s|json)$/, '') === stem);
      const text = found && decodeText(readFileSync(join(dir, found.name)));
      return found?.name.endsWith('.json') ? `export default ${text}` : text;
    },
  };
}

async function packageIn(dir: string): Promise<Package> {
  const file = join(dir, 'package.json');
  const { data } = packageSchema.safeParse(existsSync(file) ? await readJsonFile(file, 'project file') : {});
  if (!data) throw new InputError(`${file} must hold one JSON object. Correct it, and run init again.`);
  return { ...data, dir };
}

function ancestorsOf(dir: string): string[] {
  return dirname(dir) === dir ? [dir] : [dir, ...ancestorsOf(dirname(dir))];
}
