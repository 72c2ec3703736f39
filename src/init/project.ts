import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../errors.js';
import { readJsonFile } from '../options/json-file.js';

export type PackageManager = 'npm' | 'pnpm' | 'yarn' | 'bun';

/** What the files of a project say about it. */
export interface Project {
  dir: string;
  /** The root of its git repository, or `dir` outside one. */
  root: string;
  hasPackage: boolean;
  scripts: Record<string, string>;
  dependencies: Set<string>;
  manager: PackageManager;
  isLocked: boolean;
  /** The text of its file `<stem>.<any extension>`, without comments. */
  configOf(stem: string): string | undefined;
}

const LOCK_FILES: Record<string, PackageManager> = {
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'package-lock.json': 'npm',
};

const names = z.record(z.string(), z.string()).catch({});
const packageSchema = z.object({
  scripts: names,
  dependencies: names,
  devDependencies: names,
  packageManager: z.string().catch(''),
});

export async function readProject(dir: string): Promise<Project> {
  const file = join(dir, 'package.json');
  const hasPackage = existsSync(file);
  const { data } = packageSchema.safeParse(hasPackage ? await readJsonFile(file, 'project file') : {});
  if (!data) throw new InputError(`${file} must hold one JSON object. Correct it, and run init again.`);
  const above = ancestorsOf(dir);
  const root = above.find((folder) => existsSync(join(folder, '.git'))) ?? dir;
  const locked = above
    .slice(0, above.indexOf(root) + 1)
    .flatMap((folder) => Object.entries(LOCK_FILES).filter(([name]) => existsSync(join(folder, name))))[0]?.[1];
  const named = Object.values(LOCK_FILES).find((manager) => data.packageManager.startsWith(`${manager}@`));
  const files = readdirSync(dir, { withFileTypes: true }).filter((entry) => !entry.isDirectory());
  return {
    dir,
    root,
    hasPackage,
    scripts: data.scripts,
    dependencies: new Set(Object.keys({ ...data.dependencies, ...data.devDependencies })),
    manager: named ?? locked ?? 'npm',
    isLocked: locked !== undefined,
    configOf(stem) {
      const found = files.find(({ name }) => name.replace(/\.([cm]?[jt]s|json)$/, '') === stem);
      return found && readFileSync(join(dir, found.name), 'utf8').replace(/(^|\s)(\/\/.*|\/\*[\s\S]*?\*\/)/g, '');
    },
  };
}

/** The command that runs one of the project's scripts. */
export function runScript({ manager }: Project, name: string, args = ''): string {
  return `${manager} run ${name}${args && (manager === 'npm' ? ` -- ${args}` : ` ${args}`)}`;
}

/** The command that runs a program of the project's own dependencies, and never downloads one. */
export function runProgram({ manager }: Project, command: string): string {
  return `${{ npm: 'npx --no-install', pnpm: 'pnpm exec', yarn: 'yarn run', bun: 'bun run' }[manager]} ${command}`;
}

function ancestorsOf(dir: string): string[] {
  return dirname(dir) === dir ? [dir] : [dir, ...ancestorsOf(dirname(dir))];
}
