import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Agent, type Command, detect, LOCKS, resolveCommand } from 'package-manager-detector';

/** The package manager of a project, or of the workspace that it is part of. */
export interface Manager {
  name: 'npm' | 'pnpm' | 'yarn' | 'bun';
  agent: Agent;
  version?: string;
  /** Where it installs. */
  dir: string;
  isLocked: boolean;
}

type Managed = { manager: Manager };

/** These never download a program that the project lacks, as the library's commands do. */
const RUNNERS = { npm: 'npx --no-install', pnpm: 'pnpm exec', yarn: 'yarn run', bun: 'bun run' };
/** From this version on, Node.js comes without Corepack. */
const WITHOUT_COREPACK = 25;

/** `folders` lead from the project up to its repository's root. `workspace` is the one that declares workspaces. */
export async function managerOf(folders: string[], workspace: string | undefined): Promise<Manager> {
  const [cwd] = folders as [string];
  const found = await detect({ cwd, stopDir: folders.at(-1) });
  const lockFiles = Object.keys(LOCKS).filter((name) => !name.includes('workspace'));
  const locked = folders.find((folder) => lockFiles.some((name) => existsSync(join(folder, name))));
  const place = { dir: locked ?? workspace ?? cwd, isLocked: locked !== undefined };
  if (!found || !(found.name in RUNNERS))
    return { name: 'npm', agent: 'npm', dir: place.dir, isLocked: !found && place.isLocked };
  const textOf = (path: string): string =>
    existsSync(join(place.dir, path)) ? readFileSync(join(place.dir, path), 'utf8') : '';
  const isBerry = found.name === 'yarn' && /^__metadata:/m.test(textOf('yarn.lock'));
  // A lock file does not say which pnpm wrote it, and another major version may refuse it.
  const version = found.version ?? /packageManager"?: "?pnpm@(\d+)/.exec(textOf('node_modules/.modules.yaml'))?.[1];
  return { name: found.name as Manager['name'], agent: isBerry ? 'yarn@berry' : found.agent, version, ...place };
}

/** The command that runs one of the project's scripts. */
export function runScript({ manager }: Managed, name: string, args: string[] = []): string {
  return commandOf(manager, 'run', [name, ...args]);
}

/** The command that runs a program of the project's own dependencies. */
export function runProgram({ manager }: Managed, command: string): string {
  return `${RUNNERS[manager.name]} ${command}`;
}

export function addForDevelopment({ manager }: Managed, spec: string): string {
  return commandOf(manager, 'add', ['-D', spec]);
}

/** What gets the package manager onto a machine that has this Node.js. */
export function getManager({ manager: { name, agent, version } }: Managed, nodeMajor: number): string[] {
  if (name === 'npm') return [];
  if (agent === 'yarn@berry') {
    const corepack = nodeMajor >= WITHOUT_COREPACK ? ['npm install --global --force corepack'] : [];
    return [...corepack, 'corepack enable', ...(version ? [] : ['corepack install --global yarn@stable'])];
  }
  // Images of Node.js have a Yarn already, which npm replaces only by force.
  return [`npm install --global ${name === 'yarn' ? '--force ' : ''}${name}${version ? `@${version}` : ''}`];
}

export function installAll({ manager }: Managed): string {
  return commandOf(manager, manager.isLocked ? 'frozen' : 'install', []);
}

function commandOf({ agent }: Manager, name: Command, args: string[]): string {
  const resolved = resolveCommand(agent, name, args);
  return [resolved?.command, ...(resolved?.args ?? [])].join(' ').replace(/^(\w+) i\b/, '$1 install');
}
