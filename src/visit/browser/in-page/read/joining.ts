import { type Block, LAYOUT, type View } from '../../../../model/view.js';
import type { Reading } from '../../protocol.js';
import { joinLinks } from '../../reading/link-lists.js';
import { route } from '../watch/activity.js';

// What a content frame shows and does counts as the page's own.

/** `position` is the frame's place among the page's blocks. */
export function joinViews(outer: View, inner: View, position: number): View {
  const isMain = outer.hasMain && !inner.hasMain;
  const framed = inner.blocks.map((one): Block => (isMain && one.area !== LAYOUT ? { ...one, area: 'main' } : one));
  const objects = [...(outer.objects ?? []), ...((!isMain && inner.objects) || [])];
  const isMetInside = (value: string): boolean =>
    inner.expectations?.some((one) => one.met && one.value === value) === true;
  // A whole page with nothing between its header and footer is the preview of an empty one, as in an editor.
  const isEmptyPreview =
    inner.chars + inner.media + inner.loaders.length === 0 && inner.blocks.some(({ area }) => area === LAYOUT);
  return {
    blocks: outer.blocks.toSpliced(position, 0, ...framed),
    chars: outer.chars + inner.chars,
    media: outer.media + inner.media + Number(isEmptyPreview),
    fields: outer.fields + inner.fields,
    filledFields: (outer.filledFields ?? 0) + (inner.filledFields ?? 0) || undefined,
    objects: objects.length > 0 ? objects : undefined,
    codeBlocks: outer.codeBlocks + inner.codeBlocks,
    hasMain: outer.hasMain || inner.hasMain,
    loaders: [...inner.loaders, ...outer.loaders],
    holes: [...inner.holes, ...outer.holes],
    sections: [...(outer.sections ?? []), ...(inner.sections ?? [])],
    screen: outer.screen ?? inner.screen,
    covered: outer.covered ?? inner.covered,
    placeholders: [...inner.placeholders, ...outer.placeholders],
    expectations: outer.expectations?.map((one) => ({ ...one, met: one.met || isMetInside(one.value) })),
  };
}

/** `outer` has the joined view already. A frame may outlast a move, and what it did before belongs to another route. */
export function joinReadings(outer: Reading, inner: Reading): Reading {
  const shift = (ms = 0): number => Math.round(ms + inner.timeOrigin - outer.timeOrigin);
  const isRecent = (ms?: number): boolean => route.startedAt === 0 || shift(ms) >= Math.floor(route.startedAt);
  const ofRoute = <Timed extends { atMs?: number }>(all: Timed[]): Timed[] =>
    all.filter(({ atMs }) => isRecent(atMs)).map((one) => ({ ...one, atMs: shift(one.atMs) }));
  const { doc } = outer;
  return {
    ...outer,
    ended: outer.ended === 'settled' ? inner.ended : outer.ended,
    hastened: outer.hastened || inner.hastened,
    shortened: outer.shortened ?? inner.shortened,
    doc: {
      ...doc,
      fingerprint: inner.doc.fingerprint.words > 0 ? inner.doc.fingerprint : doc.fingerprint,
      hasPasswordField: doc.hasPasswordField ?? inner.doc.hasPasswordField,
    },
    links: joinLinks(outer.links, inner.links),
    requests: [...outer.requests, ...ofRoute(inner.requests)],
    loggedErrors: [...outer.loggedErrors, ...ofRoute(inner.loggedErrors)],
    thrownObjects: [...outer.thrownObjects, ...inner.thrownObjects],
    digests: [...outer.digests, ...inner.digests],
    consoleErrors: [
      ...outer.consoleErrors,
      ...inner.consoleErrors.filter((_, at) => isRecent(inner.consoleTimesMs[at])),
    ],
    consoleTimesMs: [...outer.consoleTimesMs, ...inner.consoleTimesMs.filter(isRecent).map(shift)],
    violations: [...outer.violations, ...inner.violations],
    rejectedAssets: [...outer.rejectedAssets, ...inner.rejectedAssets],
    scripts: [...outer.scripts, ...inner.scripts],
    blockingAssets: [...outer.blockingAssets, ...inner.blockingAssets],
    routeLoop: outer.routeLoop ?? inner.routeLoop,
    refetchLoop: outer.refetchLoop ?? inner.refetchLoop,
  };
}
