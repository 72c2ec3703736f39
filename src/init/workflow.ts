import { relative, sep } from 'node:path';
import { stringify } from 'yaml';
import { type Project, runProgram } from './project.js';

export const WORKFLOW_FILES = { github: '.github/workflows/rendercrawl.yml', gitlab: '.gitlab-ci.yml' } as const;
export type CiService = keyof typeof WORKFLOW_FILES;

const NODE_VERSION = 22;

/** The text of a CI workflow. `archive` is rendercrawl's package, from the project's folder, if it is no dependency. */
export function workflowFor(service: CiService, project: Project, build?: string, archive?: string): string {
  const rendercrawl = archive ? 'rendercrawl' : runProgram(project, 'rendercrawl');
  const setup = [
    ...installCommands(project),
    ...(build ? [build] : []),
    ...(archive ? [`npm install --global ${archive}`] : []),
    `${rendercrawl} doctor --fix`,
  ];
  const folder = relative(project.root, project.dir).replaceAll(sep, '/');
  const workflow = (service === 'github' ? github : gitlab)(setup, `${rendercrawl} crawl`, folder);
  return stringify(workflow, { lineWidth: 0 });
}

function installCommands({ hasPackage, manager, isLocked }: Project): string[] {
  if (!hasPackage) return [];
  if (manager === 'npm') return [isLocked ? 'npm ci' : 'npm install'];
  return [manager === 'bun' ? 'npm install --global bun' : 'corepack enable', `${manager} install`];
}

function github(setup: string[], crawl: string, folder: string): object {
  const steps = [
    { uses: 'actions/checkout@v4' },
    { uses: 'actions/setup-node@v4', with: { 'node-version': NODE_VERSION } },
    ...[...setup, crawl].map((run) => ({ run })),
    {
      uses: 'actions/upload-artifact@v4',
      if: 'always()',
      with: { name: 'rendercrawl-report', path: within(folder, 'rendercrawl-report') },
    },
  ];
  const defaults = folder ? { run: { 'working-directory': folder } } : undefined;
  return {
    name: 'rendercrawl',
    on: ['push', 'pull_request'],
    permissions: { contents: 'read' },
    jobs: { crawl: { 'runs-on': 'ubuntu-latest', defaults, steps } },
  };
}

function gitlab(setup: string[], crawl: string, folder: string): object {
  const enter = folder ? [`cd '${folder.replaceAll("'", `'\\''`)}'`] : [];
  return {
    rendercrawl: {
      image: `node:${NODE_VERSION}`,
      script: [...enter, ...setup, `${crawl} --format junit --output junit.xml`],
      artifacts: {
        when: 'always',
        paths: [within(folder, 'rendercrawl-report')],
        reports: { junit: within(folder, 'junit.xml') },
      },
    },
  };
}

function within(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}
