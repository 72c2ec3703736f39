import { InputError, RunError } from '../../errors.js';
import type { SavedProject } from '../../model/project.js';
import type { CrawlRecord } from '../../model/saved-crawl.js';
import { optionsOf, projectsOf } from '../../options/projects.js';
import type { Options } from '../../options/schema.js';
import { readSettingsFile } from '../../options/text-file.js';
import { readStorageState } from '../../visit/storage-state.js';

/** The projects of this run, or of the one that it resumes. A mistake in the last shows before the first is crawled. */
export async function planProjects(given: Options, resumed?: CrawlRecord): Promise<SavedProject[] | undefined> {
  const projects = resumed ? resumedProjects(given, resumed) : projectsOf(given);
  for (const project of projects ?? []) {
    if (given.redis !== undefined && project.hasSecrets) {
      throw new InputError(
        `The project ${project.name} has a sign-in or headers of its own, and a worker has only one set. Drop --redis.`,
      );
    }
    await requireUsable(optionsOf(project, given)).catch((error) => {
      throw inProject(project, error);
    });
  }
  return projects;
}

/** Says in an error's message whose it is. */
export function inProject({ name }: SavedProject, error: unknown): unknown {
  if (error instanceof InputError || error instanceof RunError) error.message = `[${name}] ${error.message}`;
  return error;
}

async function requireUsable({ device, storageState, login, render }: Options): Promise<void> {
  if (device !== undefined && render) (await import('../../visit/browser/tabs/profile.js')).findDevice(device);
  if (storageState !== undefined) await readStorageState(storageState);
  if (login !== undefined) await readSettingsFile(login, 'login module');
}

function resumedProjects(given: Options, { projects: saved }: CrawlRecord): SavedProject[] | undefined {
  const now = projectsOf(given);
  const namesOf = (projects?: SavedProject[]) => projects?.map(({ name }) => name).join(', ');
  if (now && namesOf(now) !== namesOf(saved)) {
    throw new InputError(
      `The crawl in ${given.out} has ${saved ? `the projects ${namesOf(saved)}` : 'no projects'}. Choose the same, or drop --resume to start again.`,
    );
  }
  const locked = saved?.find(({ hasSecrets }, index) => hasSecrets && !now?.[index]?.hasSecrets);
  if (locked) {
    throw new InputError(
      `The project ${locked.name} of the crawl in ${given.out} was signed in, and secrets are never saved. Give the same config again.`,
    );
  }
  return saved?.map((project, index) => ({
    ...project,
    sample: now?.[index]?.sample ?? project.sample,
    failure: undefined,
  }));
}
