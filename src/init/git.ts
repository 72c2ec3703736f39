import { spawnSync } from 'node:child_process';

/** Undefined where git fails, or is missing. */
function git(dir: string, ...args: string[]): string | undefined {
  const { status, stdout } = spawnSync('git', args, { cwd: dir, encoding: 'utf8' });
  return status === 0 ? stdout.trim() : undefined;
}

export function isIgnored(dir: string, path: string): boolean {
  return git(dir, 'check-ignore', '--', path) !== undefined;
}

/** What the remote says, or else the usual name that the repository has, or else the branch that it is on. */
export function defaultBranchesOf(dir: string): string[] {
  const remote = git(dir, 'symbolic-ref', '--short', 'refs/remotes/origin/HEAD')?.replace(/^origin\//, '');
  if (remote) return [remote];
  const has = (name: string) => [name, `origin/${name}`].some((ref) => git(dir, 'rev-parse', '--verify', ref));
  const local = ['main', 'master'].find(has) ?? (git(dir, 'branch', '--show-current') || 'main');
  // A new repository's branch is often renamed as it is first pushed.
  return [...new Set(['main', local])];
}
