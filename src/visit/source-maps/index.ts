import { isDependency } from '../../model/faults/stack.js';
import { MAX_TEXT_LENGTH } from '../../model/limits.js';
import { type MappedFrames, placeName, type SourcePlace } from '../../model/source.js';
import type { Download } from './download.js';
import type { LocalMaps } from './local-maps.js';
import { mapLinkIn, parseSourceMap, type SourceMap } from './source-map.js';
import { sourceName } from './source-name.js';

export interface MapSources {
  local?: LocalMaps;
  download?: Download;
  mask(text: string): string;
}

interface Found {
  lookUp: SourceMap;
  /** What the map's sources are relative to. */
  base: URL;
}

/** Each costs up to two downloads, and a site's faults seldom lie in more. */
const MAX_SCRIPTS = 50;
const CONTEXT_LINES = 3;

/** Finds the original place of each frame, one script at a time. A map that cannot be used only leaves a notice. */
export async function mapFrames(
  frames: SourcePlace[],
  sources: MapSources,
): Promise<{ mapped: MappedFrames; notices: string[] }> {
  const mapped: MappedFrames = {};
  const notices: string[] = [];
  const scripts = new Set(frames.map(({ file }) => file).filter((file) => !isDependency(file)));
  for (const script of [...scripts].slice(0, MAX_SCRIPTS)) {
    try {
      const found = await findMap(new URL(script), sources);
      const inScript = frames.filter(({ file }) => file === script);
      if (found) Object.assign(mapped, await originalsOf(inScript, found, sources));
    } catch (error) {
      const why = error instanceof RangeError ? `is too large (${error.message})` : 'is not valid';
      notices.push(`The source map of ${script} ${why}, so its stack frames stay as they are.`);
    }
  }
  return { mapped, notices };
}

async function findMap(script: URL, { local, download }: MapSources): Promise<Found | undefined> {
  const found = (text: string | undefined, base: URL) =>
    text === undefined ? undefined : { lookUp: parseSourceMap(text), base };
  const beside = found(await local?.read(new URL(`${script.origin}${script.pathname}.map`)), script);
  if (beside) return beside;
  const file = await download?.(script);
  const link = file && (file.mapLink ?? mapLinkIn(file.text));
  if (!file || !link) return undefined;
  if (link.startsWith('data:')) return found(await (await fetch(link)).text(), script);
  const url = new URL(link, file.url);
  return found((await local?.read(url)) ?? (await download?.(url))?.text, url);
}

async function originalsOf(frames: SourcePlace[], { lookUp, base }: Found, sources: MapSources): Promise<MappedFrames> {
  const mapped: MappedFrames = {};
  const texts = new Map<string, string[] | undefined>();
  for (const frame of frames) {
    const original = lookUp(frame.line, frame.column);
    if (!original) continue;
    const { source, line, column, content, library } = original;
    if (!library && !texts.has(source)) {
      const text = content ?? (await servedSource(source, base, sources));
      texts.set(source, text?.split(/\r\n?|\n/));
    }
    const file = sources
      .mask(sourceName(source, frame.file, process.cwd(), sources.local?.dir))
      .slice(0, MAX_TEXT_LENGTH);
    const excerpt = excerptOf(texts.get(source) ?? [], line, sources);
    mapped[placeName(frame)] = { file, line, column, excerpt, library: library || undefined };
  }
  return mapped;
}

/** A map may leave its sources to the server. */
async function servedSource(source: string, base: URL, { download }: MapSources): Promise<string | undefined> {
  if (!URL.canParse(source, base) || !/\.([cm]?[jt]sx?|vue|svelte|astro)$/.test(source)) return undefined;
  return (await download?.(new URL(source, base)).catch(() => undefined))?.text;
}

function excerptOf(lines: string[], line: number, { mask }: MapSources): SourcePlace['excerpt'] {
  if (line > lines.length) return undefined;
  const firstLine = Math.max(1, line - CONTEXT_LINES);
  const around = lines.slice(firstLine - 1, line + CONTEXT_LINES);
  return { firstLine, lines: around.map((text) => mask(text.slice(0, MAX_TEXT_LENGTH))) };
}
