import { existsSync, statSync } from 'node:fs';
import { pageProblems } from '../audit/page/index.js';
import { InputError } from '../errors.js';
import { framesOf, stacksIn } from '../model/faults/stack.js';
import { type CrawlRecord, replaysIn, type SavedCrawl } from '../model/saved-crawl.js';
import { placeName, type SourcePlace } from '../model/source.js';
import type { Visit } from '../model/visit.js';
import type { Options } from '../options/schema.js';
import type { Connection } from './connect.js';
import { resolveStart } from './start-urls.js';

/** They are stored with the crawl, each with a few lines of code. */
const MAX_FRAMES = 2000;

/** A start command may be what makes the folder. */
export function requireMapFolder({
  sourceMaps: dir,
  startCommand,
}: Pick<Options, 'sourceMaps' | 'startCommand'>): void {
  if (dir === undefined || startCommand !== undefined || statSync(dir, { throwIfNoEntry: false })?.isDirectory())
    return;
  throw new InputError(`--source-maps "${dir}" is not a folder. Name the one that holds the build's .map files.`);
}

/** The record's frames and notices once source maps are applied. Without a connection, only local maps are. */
export async function withSources(
  crawl: SavedCrawl,
  options: Options,
  connection?: Connection,
): Promise<Pick<CrawlRecord, 'frames' | 'notices'>> {
  const { frames: known, notices: earlier } = crawl.record();
  const frames = options.render ? framesOfProblems(crawl, options) : [];
  if (frames.length === 0) return { frames: known, notices: earlier };
  const [{ mapFrames }, { LocalMaps }, { ownFiles }] = await Promise.all([
    import('../visit/source-maps/index.js'),
    import('../visit/source-maps/local-maps.js'),
    import('../visit/source-maps/download.js'),
  ]);
  const dir = options.sourceMaps ?? (await buildDirectory(options));
  const { mapped, notices } = await mapFrames(frames, {
    local: dir === undefined ? undefined : await LocalMaps.in(dir),
    download:
      connection && ownFiles(connection.client, connection.policy, (url) => connection.origins.isFirstParty(url)),
    mask: (text) => connection?.policy.secrets.mask(text) ?? text,
  });
  if (options.sourceMaps !== undefined && Object.keys({ ...mapped, ...known }).length + notices.length === 0) {
    notices.push(
      `--source-maps has no map for ${frames[0]?.file}. It needs the .map files of the very build that was crawled.`,
    );
  }
  return { frames: { ...mapped, ...known }, notices: [...new Set([...earlier, ...notices])] };
}

/** A saved crawl as it reads once the maps of --source-maps are applied. Nothing is stored. */
export async function withLocalSources(crawl: SavedCrawl, options: Options): Promise<SavedCrawl> {
  if (options.sourceMaps === undefined || !existsSync(options.sourceMaps)) return crawl;
  const record = { ...crawl.record(), ...(await withSources(crawl, options)) };
  return {
    record: () => record,
    targets: () => crawl.targets(),
    visits: () => crawl.visits(),
    visitsOf: (id) => crawl.visitsOf(id),
    links: () => crawl.links(),
    linksOf: (id) => crawl.linksOf(id),
    probes: () => crawl.probes(),
    referrerShots: () => crawl.referrerShots(),
  };
}

/** Those of errors come first. A page's own inline scripts have no map, and the page is not asked for again. */
function framesOfProblems(crawl: SavedCrawl, options: Options): SourcePlace[] {
  const frames = new Map<string, SourcePlace>();
  const addFramesOf = ({ render, finalUrl }: Visit): void => {
    const all = (render ? stacksIn(render) : []).flatMap(framesOf);
    for (const frame of all)
      if (frame.file.split('#')[0] !== finalUrl.split('#')[0]) frames.set(placeName(frame), frame);
  };
  if (options.click) for (const visits of crawl.visits()) replaysIn(visits).forEach(addFramesOf);
  const problems = hasStacks(crawl) ? pageProblems(crawl, { ...options, rules: {} }) : [];
  const ids = new Set(problems.map(({ targetId }) => targetId));
  for (const wantsSuspects of [true, false]) {
    for (const id of ids) {
      const { first, second } = crawl.visitsOf(id) ?? {};
      if ((second !== undefined) !== wantsSuspects || frames.size >= MAX_FRAMES) continue;
      [second ?? [], first ?? []].flat().forEach(addFramesOf);
    }
  }
  return [...frames.values()];
}

function hasStacks(crawl: SavedCrawl): boolean {
  for (const { first, second } of crawl.visits()) {
    if ([first.render, second?.render].some((render) => render && stacksIn(render).length > 0)) return true;
  }
  return false;
}

/** A build's maps lie beside its scripts even when no comment links to them. */
async function buildDirectory({ urls }: Options): Promise<string | undefined> {
  const start = await resolveStart({ urls }).catch(() => undefined);
  return start && 'directory' in start ? start.directory : undefined;
}
