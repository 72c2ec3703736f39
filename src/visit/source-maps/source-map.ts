import { type EncodedSourceMap, originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { isDependency } from '../../model/faults/stack.js';
import { MAX_MAPPINGS_LENGTH } from '../../model/limits.js';

export interface Original {
  /** As the map names it, with its source root. */
  source: string;
  line: number;
  column: number;
  content?: string;
  library: boolean;
}

/** Lines and columns count from 1. */
export type SourceMap = (line: number, column: number) => Original | undefined;

interface Section {
  offset: { line: number; column: number };
  map: Json;
}
type Json = EncodedSourceMap & { sections?: Section[] };

/** What bundlers add of their own, and Next.js's sources, which its maps name as if they were the project's. */
const RUNTIME = /\0|\(webpack\)|(^|\/)webpack\/(bootstrap|runtime)|^turbopack:\/+\[turbopack\]|_N_E\/(\.\.\/)+src\//;

/** Throws if the text is no source map, and so may the function that it returns. */
export function parseSourceMap(text: string): SourceMap {
  // The standard lets a server put this line first, to keep the map from being run as a script.
  return lookUpIn(JSON.parse(text.replace(/^\ufeff?(\)\]\}.*)?/, '')));
}

function lookUpIn(json: Json): SourceMap {
  if (json.sections) return lookUpInSections(json.sections);
  if (typeof json.mappings !== 'string') throw new Error('it has no mappings');
  if (json.mappings.length > MAX_MAPPINGS_LENGTH) {
    throw new RangeError(`the limit for its "mappings" is ${MAX_MAPPINGS_LENGTH.toLocaleString('en-US')} characters`);
  }
  const map = new TraceMap(json);
  return (line, column) => {
    const found = originalPositionFor(map, { line, column: column - 1 });
    if (!found.source) return undefined;
    const index = map.resolvedSources.indexOf(found.source);
    const source = (map.sourceRoot ?? '').replace(/[^/]$/, '$&/') + map.sources[index];
    const content = map.sourcesContent?.[index];
    return {
      source,
      line: found.line,
      column: found.column + 1,
      content: typeof content === 'string' ? content : undefined,
      library: map.ignoreList?.includes(index) === true || isDependency(source) || RUNTIME.test(source),
    };
  };
}

/** The library's way of flattening an index map makes a list as long as the last offset, which a site chooses. */
function lookUpInSections(sections: Section[]): SourceMap {
  const parts = sections.map(({ offset, map }) => ({ offset, lookUp: lookUpIn(map) }));
  return (line, column) => {
    const part = parts.findLast(({ offset }) => (offset.line + 1 - line || offset.column + 1 - column) <= 0);
    if (!part) return undefined;
    const { offset, lookUp } = part;
    return lookUp(line - offset.line, line === offset.line + 1 ? column - offset.column : column);
  };
}

/** The address in the last `sourceMappingURL` comment. A script may hold others in its strings. */
export function mapLinkIn(script: string): string | undefined {
  const start = Math.max(script.lastIndexOf('# sourceMappingURL='), script.lastIndexOf('@ sourceMappingURL='));
  const comment = /\/[/*][#@] sourceMappingURL=([^\s*'"`]+)[ \t]*(\*\/)?[ \t\r]*$/my;
  comment.lastIndex = start - 2;
  return start < 2 ? undefined : comment.exec(script)?.[1];
}
