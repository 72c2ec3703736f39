import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Audited } from '../audit/audited.js';
import { InputError } from '../errors.js';
import type { Occurrence } from '../model/occurrence.js';
import { type FormatSettings, type Formatter, PAGE_FILE, PAGE_MARK, REPORT_FILE } from './formatter.js';
import { inChunks, writeTogether } from './write.js';

/** Loaded on demand, so that a run pays only for the formats that it prints. */
const FORMATS = {
  terminal: async () => (await import('./formats/terminal.js')).terminal,
  json: async () => (await import('./formats/json.js')).json,
  brief: async () => (await import('./formats/brief/crawl.js')).brief,
  html: async () => (await import('./formats/html.js')).html,
  graph: async () => (await import('./formats/graph.js')).graph,
  tree: async () => (await import('./formats/tree.js')).tree,
  pages: async () => (await import('./formats/pages.js')).pages,
  'map-json': async () => (await import('./formats/map-json.js')).mapJson,
  graphml: async () => (await import('./formats/graphml.js')).graphml,
  csv: async () => byOccurrence((await import('./formats/csv.js')).csvLines),
  txt: async () => byOccurrence((await import('./formats/txt.js')).txtLines),
  'audit-json': async () => {
    const { auditJson } = await import('./formats/audit-json/index.js');
    return (audited: Audited) => auditJson(audited);
  },
  junit: async () => (await import('./formats/junit.js')).junit,
  sarif: async () => (await import('./formats/sarif.js')).sarif,
  github: async () => (await import('./formats/github.js')).github,
  markdown: async () => (await import('./formats/markdown.js')).markdown,
  sitemap: async () => (await import('./formats/sitemap.js')).sitemap,
} satisfies Record<string, () => Promise<Formatter>>;

export type FormatName = keyof typeof FORMATS;

export const FORMAT_NAMES = Object.keys(FORMATS) as [FormatName, ...FormatName[]];

/** The text of a format, in chunks that are made as they are read. */
export async function format(name: FormatName, audited: Audited, settings: FormatSettings): Promise<Iterable<string>> {
  const formatter: Formatter = await FORMATS[name]();
  return inChunks(formatter(audited, settings));
}

/** The mark of a file of ours lies within this many bytes of its start. */
const HEAD_BYTES = 200;

/** Refuses a folder with someone else's index.html or report.json, before a crawl can replace it. */
export async function requireOwnFiles(out: string, holdsCrawl: boolean): Promise<void> {
  await requireMark(join(out, PAGE_FILE), PAGE_MARK);
  // Beside a saved crawl it is ours, whatever has been done to it since.
  if (!holdsCrawl) await requireMark(join(out, REPORT_FILE), '"startUrls"');
}

export async function requireMark(path: string, mark: string): Promise<void> {
  const head = await text(createReadStream(path, { end: HEAD_BYTES })).catch(() => '');
  if (head === '' || head.includes(mark)) return;
  throw new InputError(`${path} is not a report, and the crawl would replace it. Choose another folder with --out.`);
}

/** Writes the files that every run leaves in its folder. */
export async function writeReportFiles(audited: Audited, out: string): Promise<void> {
  const { indexHtml } = await import('./formats/html.js');
  await writeTogether({
    [join(out, REPORT_FILE)]: await format('json', audited, { out, colour: false }),
    [join(out, PAGE_FILE)]: inChunks(indexHtml(audited)),
  });
}

async function byOccurrence(
  lines: (rows: Iterable<Occurrence>, hasProjects: boolean) => Iterable<string>,
): Promise<Formatter> {
  const { occurrences } = await import('./helpers/occurrences.js');
  return (audited) => lines(occurrences(audited), audited.report.projects !== undefined);
}
