/** A place in the site's code. Lines and columns count from 1. */
export interface SourcePlace {
  /** A path such as `src/Product.tsx` if a source map gave it, and otherwise the script's URL. */
  file: string;
  line: number;
  column: number;
  /** The lines around it. */
  excerpt?: { firstLine: number; lines: string[] };
}

/** What the server of --start-command printed about a finding, and the first place in the site's code that it names. */
export interface ServerOutput {
  text: string;
  source?: SourcePlace;
  /** It was known by the digest of the page's error, and not only by its time. */
  hasDigest?: boolean;
}

/** What the source maps say of one frame of a stack. */
export interface MappedFrame extends SourcePlace {
  /** It lies in a dependency or a bundler's runtime. */
  library?: boolean;
}

/** By the frame's place in its script, as `placeName` writes it. */
export type MappedFrames = Record<string, MappedFrame>;

/** `src/Product.tsx:41`. A script without a map is often one long line, so it gets the column too. */
export function placeName({ file, line, column }: SourcePlace): string {
  return isScriptUrl(file) ? `${file}:${line}:${column}` : `${file}:${line}`;
}

export function isScriptUrl(file: string): boolean {
  return /^https?:\/\//.test(file);
}

export const TRACE_VIEWER = 'npx playwright show-trace';

/** The command that opens a saved trace, for a POSIX shell. */
export function traceCommand(path: string): string {
  return `${TRACE_VIEWER} ${/^[\w./:\\-]+$/.test(path) ? path : `'${path.replaceAll("'", `'\\''`)}'`}`;
}
