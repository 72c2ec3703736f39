import { locate } from '../../model/faults/stack.js';
import type { Render } from '../../model/render.js';
import { type MappedFrames, placeName } from '../../model/source.js';
import type { TimelineEvent } from '../../model/viewer-data.js';

/** A page's requests, console lines and exceptions in time order. Those of a crawl that kept no times come last. */
export function timelineOf(render: Render, frames: MappedFrames, isOwn: (url: string) => boolean): TimelineEvent[] {
  const placeOf = (stack: string | undefined): string | undefined => {
    const { source } = locate(stack, frames, isOwn);
    return source && placeName(source);
  };
  const events: TimelineEvent[] = [
    ...render.requests.map(({ url, method, operation, status, outcome, detail, body, requestId, atMs, stack }) => {
      const request = { url, method, operation, status, outcome, detail, body, requestId };
      return { kind: 'request' as const, ...request, atMs, place: placeOf(stack) };
    }),
    ...render.consoleErrors.map((text, index) => ({
      kind: 'console' as const,
      text,
      atMs: render.consoleTimesMs?.[index],
      place: placeOf(render.loggedErrors?.find(({ message }) => text.includes(message))?.stack),
    })),
    ...render.exceptions.map(({ message, atMs, stack }) => ({
      kind: 'exception' as const,
      text: message,
      atMs,
      place: placeOf(stack),
    })),
  ];
  return events.sort((a, b) => (a.atMs ?? Number.MAX_VALUE) - (b.atMs ?? Number.MAX_VALUE));
}
