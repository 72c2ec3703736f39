import * as z from 'zod';
import type { Reaction } from '../../../model/data-request.js';
import type { Link } from '../../../model/link.js';
import type { Control, Reading, Sight } from '../protocol.js';
import { AgentError } from '../tabs/tab.js';

// The agent shares its built-ins with the page, so whatever it returns may have any shape.

const [text, number] = [z.string(), z.number()];
const [texts, maybeText] = [z.array(text), text.optional()];
const listOf = <Shape extends z.ZodRawShape>(shape: Shape) => z.array(z.object(shape));
const drawing = z.object({ chars: number, parts: number, text }).optional();

const blocks = listOf({ text, area: text, role: maybeText });
const reaction = z.object({ blocks, drew: drawing, drewInstead: drawing });

const readingSchema = z.object({
  url: text.refine(isWebUrl),
  ended: z.enum(['settled', 'restless', 'deadline']),
  doc: z.object({
    title: text.nullable(),
    lang: maybeText,
    canonical: maybeText,
    alternates: listOf({ lang: text, url: text }),
    image: maybeText,
    ids: texts,
    bareForms: texts.optional(),
    linkless: texts.optional(),
    hiddenIds: texts.optional(),
    controlCount: number.optional(),
    fingerprint: z.object({ words: number, hash: number, sketch: z.array(number) }),
    truncated: z.array(z.enum(['size', 'links', 'ids', 'requests'])).optional(),
  }),
  links: z.custom(Array.isArray),
  view: z.object({
    blocks,
    chars: number,
    media: number,
    fields: number,
    codeBlocks: number,
    objects: listOf({ kind: text, name: text }).optional(),
    loaders: listOf({ label: text, sign: text }),
    holes: listOf({ label: text, under: maybeText }),
    sections: listOf({ heading: maybeText, chars: number, parts: number, rows: number, records: number }).optional(),
    screen: z.object({ name: text, text }).optional(),
    covered: z.boolean().optional(),
    placeholders: listOf({ token: text, text, kind: z.enum(['key', 'markup']).optional() }),
    obstacles: listOf({ kind: text, element: maybeText, style: maybeText, text: maybeText }).optional(),
    styles: z.object({ stylesheets: number, classes: number, boxes: number, hasBase: z.boolean() }).optional(),
    expectations: listOf({ kind: text, value: text }).optional(),
  }),
  requests: listOf({
    url: text,
    method: text,
    operation: maybeText,
    status: number.nullable(),
    outcome: text,
    detail: maybeText,
    body: maybeText,
    requestId: maybeText,
    stack: maybeText,
    shape: texts.optional(),
    reaction: reaction.optional(),
    drew: drawing,
    drewLater: drawing,
    drewInstead: drawing,
  }),
  loggedErrors: listOf({ message: text, stack: maybeText, atMs: number }),
  thrownObjects: listOf({ type: text, message: text }),
  digests: listOf({ message: text, digest: text }),
  consoleErrors: texts,
  consoleTimesMs: z.array(number),
  violations: listOf({ directive: text, url: maybeText }),
  scripts: listOf({ url: text, loading: z.enum(['async', 'defer', 'module']) }),
  blockingAssets: texts,
  frame: z.object({ url: text, isPending: z.boolean() }).optional(),
  routeLoop: texts.optional(),
  refetchLoop: z.object({ url: text.refine(isWebUrl), method: text, count: number }).optional(),
  workerScope: maybeText,
  timeOrigin: number,
  rejectedAssets: texts,
});

const controlsSchema = listOf({
  key: text,
  shape: number,
  role: text,
  label: text,
  hints: text,
  button: maybeText,
  beside: maybeText,
  value: maybeText,
});
const sightSchema = z.object({
  stops: listOf({ kind: text, method: maybeText, url: text.refine(URL.canParse).optional(), after: texts }),
  routes: texts,
  departsTo: text.refine(isWebUrl).optional(),
  word: maybeText,
});

/** The reading without the URLs that cannot be parsed. Throws an AgentError if it is no reading. */
export function validReading(reading: Reading): Reading {
  const { error } = readingSchema.safeParse(reading);
  if (error) throw new AgentError(`its ${error.issues[0]?.path.slice(0, 2).join(' ') || 'reading'} came back garbled`);
  const requests = reading.requests.filter(({ url }) => isWebUrl(url.replace(/^ws/, 'http')));
  return { ...reading, links: validLinks(reading.links), requests };
}

export function validSight(sight: Sight): Sight {
  if (!sightSchema.safeParse(sight).success) throw new AgentError('what it showed after a step came back garbled');
  const routes = sight.routes.filter(isWebUrl);
  return { ...sight, routes, reading: validReading(sight.reading), controls: validControls(sight.controls) };
}

export function validControls(controls: Control[] = []): Control[] {
  return controlsSchema.safeParse(controls).success ? controls : [];
}

export function validReactions(reactions: (Reaction | null)[] = []): (Reaction | null)[] {
  return z.array(reaction.nullable()).safeParse(reactions).success ? reactions : [];
}

/** Checked by hand, since a page may have tens of thousands. */
export function validLinks(links: Link[]): Link[] {
  return links.filter(
    (link) =>
      isWebUrl(link?.url) &&
      typeof link.kind === 'string' &&
      typeof link.text === 'string' &&
      typeof (link.href ?? '') === 'string' &&
      typeof (link.method ?? '') === 'string',
  );
}

function isWebUrl(url: unknown): boolean {
  return typeof url === 'string' && /^https?:\/\//.test(url) && URL.canParse(url);
}
