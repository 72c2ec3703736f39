import * as z from 'zod';
import type { Link } from '../../../model/visit.js';
import type { Reading } from '../protocol.js';
import { AgentError } from '../tabs/tab.js';

// The agent shares its built-ins with the page, so whatever it returns may have any shape.

const [text, number] = [z.string(), z.number()];
const [texts, maybeText] = [z.array(text), text.optional()];
const listOf = <Shape extends z.ZodRawShape>(shape: Shape) => z.array(z.object(shape));
const drawing = z.object({ chars: number, parts: number, text }).optional();

const readingSchema = z.object({
  url: text.refine(isWebUrl),
  ended: z.enum(['settled', 'restless', 'deadline']),
  doc: z.object({
    title: text.nullable(),
    lang: maybeText,
    canonical: maybeText,
    alternates: listOf({ lang: text, url: text }),
    ids: texts,
    fingerprint: z.object({ words: number, hash: number, sketch: z.array(number) }),
    truncated: z.array(z.enum(['size', 'links', 'ids', 'requests'])).optional(),
  }),
  links: z.custom(Array.isArray),
  view: z.object({
    blocks: listOf({ text, area: text, role: maybeText }),
    chars: number,
    media: number,
    fields: number,
    codeBlocks: number,
    objects: listOf({ kind: text, name: text }).optional(),
    loaders: listOf({ label: text, sign: text }),
    holes: listOf({ label: text, under: maybeText }),
    screen: z.object({ name: text, text }).optional(),
    placeholders: listOf({ token: text, text }),
    expectations: listOf({ kind: text, value: text }).optional(),
  }),
  requests: listOf({
    url: text,
    method: text,
    operation: maybeText,
    status: number.nullable(),
    outcome: text,
    detail: maybeText,
    drew: drawing,
    drewLater: drawing,
    drewInstead: drawing,
  }),
  consoleErrors: texts,
  rejectedAssets: texts,
});

/** The reading without the URLs that cannot be parsed. Throws an AgentError if it is no reading. */
export function validReading(reading: Reading): Reading {
  const { error } = readingSchema.safeParse(reading);
  if (error) throw new AgentError(`its ${error.issues[0]?.path.slice(0, 2).join(' ') || 'reading'} came back garbled`);
  const requests = reading.requests.filter(({ url }) => isWebUrl(url));
  return { ...reading, links: validLinks(reading.links), requests };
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
