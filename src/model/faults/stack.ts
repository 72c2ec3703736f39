import { parseV8OrIeString } from 'error-stack-parser-es/lite';
import { hasFailed } from '../data-request.js';
import type { Render } from '../render.js';
import { type MappedFrame, type MappedFrames, placeName, type SourcePlace } from '../source.js';

export type Frame = MappedFrame & { name?: string };

/** The parser drops the brackets of a URL, and Next.js names its route groups with them. */
const SCRIPT_URL = /https?:\/\/\S+?(?=:\d+:\d+\)?$)/;

/** The frames that lie in a script or page, innermost first. */
export function framesOf(stack: string | undefined): Frame[] {
  return parseV8OrIeString(stack ?? '').flatMap(({ raw = '', function: name, line, col }) => {
    const file = SCRIPT_URL.exec(raw)?.[0];
    return file && URL.canParse(file) && line && col ? { file, line, column: col, name } : [];
  });
}

export function stacksIn({ exceptions, loggedErrors = [], requests }: Render): string[] {
  const faults = requests.filter((request) => hasFailed(request) || request.outcome === 'pending');
  return [...exceptions, ...loggedErrors, ...faults].flatMap(({ stack }) => stack ?? []);
}

/** The stack with source maps applied, and the first frame of the site's own code in it. */
export function locate(
  stack: string | undefined,
  mapped: MappedFrames,
  isOwn: (url: string) => boolean,
): { frames: Frame[]; source?: SourcePlace } {
  const raw = framesOf(stack);
  // A minified name says nothing beside the original file.
  const frames = raw.map((frame): Frame => mapped[placeName(frame)] ?? frame);
  const own = frames.filter(({ library, file }) => !library && !isDependency(file));
  // A script without a map, beside others that have one, is most often a vendor's.
  const first = own.find((frame) => !raw.includes(frame)) ?? own.find(({ file }) => isOwn(file));
  return {
    frames,
    source: first && { file: first.file, line: first.line, column: first.column, excerpt: first.excerpt },
  };
}

export function isDependency(path: string): boolean {
  return /(^|\/)(node_modules|bower_components|\.yarn)\//.test(path);
}
