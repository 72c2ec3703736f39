import { InputError } from '../errors.js';
import type { SavedProject } from '../model/project.js';
import { didYouMean } from '../text/suggest.js';
import type { Options } from './schema.js';

/** A header that says who the visitor is. */
const IDENTITY_HEADER = /^(cookie|authorization)\s*:/i;

/** The projects of a new run, with the top level's values where they have none. Undefined if it has no projects. */
export function projectsOf(options: Options): SavedProject[] | undefined {
  const all = (options.projects ?? []).map((project): SavedProject => {
    const { name, device = options.device, locale = options.locale, userAgent = options.userAgent } = project;
    const hasSecrets = Boolean(project.header?.length || project.basicAuth || project.storageState || project.login);
    return { name, device, locale, userAgent, sample: project.sample ?? options.sample, hasSecrets };
  });
  const chosen = chosenAmong(all, options.project, 'the config');
  return chosen.length > 0 ? chosen : undefined;
}

/** Those that --project names, in their own order. */
export function chosenAmong(all: SavedProject[], names: string[] | undefined, place: string): SavedProject[] {
  const known = all.map(({ name }) => name);
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown === undefined) return names?.length ? all.filter(({ name }) => names.includes(name)) : all;
  if (known.length === 0) throw new InputError(`--project "${unknown}" names nothing, as ${place} has no projects.`);
  throw new InputError(
    `--project must be one of ${known.join(', ')}, but is "${unknown}".${didYouMean(unknown, known)}`,
  );
}

/** The options of one project's crawl, which hold nothing of any other project. */
export function optionsOf(project: SavedProject, { projects, project: _, ...options }: Options): Options {
  const { name, device, locale, userAgent, sample } = project;
  const own = projects?.find((one) => one.name === name);
  // A sign-in of its own, or `null` for none, takes the place of the top level's whole session.
  const inherits = own?.login === undefined && own?.storageState === undefined;
  return {
    ...options,
    device,
    locale,
    userAgent,
    sample: sample === 'all' ? undefined : sample,
    header: own?.header ?? options.header.filter((line) => inherits || !IDENTITY_HEADER.test(line)),
    basicAuth: own?.basicAuth === undefined ? options.basicAuth : (own.basicAuth ?? undefined),
    storageState: inherits ? options.storageState : (own?.storageState ?? undefined),
    login: inherits ? options.login : (own?.login ?? undefined),
  };
}

/** `--device` and `--locale` as typed. Repeated, they make a project of each combination. */
export function shortForm(devices: string[] = [], locales: string[] = []): Record<string, unknown> {
  const [allDevices, allLocales] = [[...new Set(devices)], [...new Set(locales)]];
  const varying = (all: string[]) => (all.length > 1 ? all : [undefined]);
  const projects = varying(allDevices).flatMap((device) =>
    varying(allLocales).map((locale) => ({ name: [device, locale].filter(Boolean).join(' '), device, locale })),
  );
  const only = (all: string[]) => (all.length === 1 ? all[0] : undefined);
  return { device: only(allDevices), locale: only(allLocales), projects: projects.length > 1 ? projects : undefined };
}
