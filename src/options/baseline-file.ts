import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { JSONParser } from '@streamparser/json';
import * as z from 'zod';
import { codeOf, InputError } from '../errors.js';
import { type Baseline, type BaselineFinding, PastPages } from '../model/baseline.js';
import { signatureKey } from '../model/signature.js';
import { unicodeEncodingOf } from '../text/decode.js';
import { peek, pour } from '../text/stream.js';
import { whyUnreadable } from './text-file.js';

const FIX = 'Name the report.json of an earlier crawl';
const address = z.string().refine((text) => URL.canParse(text));

const headSchema = z.object({
  schemaVersion: z.literal(1),
  startUrls: z.array(address).min(1),
  summary: z
    .object({ rendered: z.boolean().optional(), signedIn: z.boolean().optional(), startedAt: z.string().optional() })
    .optional(),
  findings: z.array(z.unknown()),
});

const findingSchema = z.object({
  id: z.string(),
  rule: z.string(),
  severity: z.enum(['error', 'warning', 'info']),
  url: address,
  message: z.string(),
  referrers: z.array(z.string()).default([]),
  pages: z.array(address).min(1).optional(),
});

const listedPageSchema = z.object({
  url: address,
  finalUrl: address,
  kind: z.enum(['page', 'resource', 'external']),
  classification: z.string(),
  title: z.string().nullable(),
  crawled: z.boolean(),
  unseen: z.string().optional(),
  screenshot: z.string().optional(),
});

const healthyPageSchema = z.object({
  url: address,
  classification: z.enum(['valid', 'redirect_issue']),
  signature: z.object({
    sections: z.array(z.string()),
    layout: z.number(),
    alerts: z.number(),
    data: z.array(z.string()),
    faults: z.string(),
  }),
});

/** Reads an earlier report as a stream, since a large site's does not fit in one string. */
export async function readBaseline(path: string): Promise<Baseline> {
  const findings: BaselineFinding[] = [];
  const landings: string[] = [];
  const clicked = new Set<unknown>();
  const signatures: Baseline['signatures'] = {};
  const pages = new PastPages();
  const top = await scan(path, (list, item) => {
    const listed = list === 'pages' ? listedPageSchema.safeParse(item).data : undefined;
    if (listed) pages.addPage(listed);
    if (list === 'links') pages.addLink({ from: String(item?.from), to: String(item?.to), kind: String(item?.kind) });
    const page = list === 'pages' ? healthyPageSchema.safeParse(item).data : undefined;
    if (page) signatures[signatureKey(page.url)] ??= page.signature;
    if (list === 'findings') findings.push(findingIn(item, findings.length, path));
    else if (list === 'pages' && item?.depth === 0 && item.crawled) landings.push(String(item.finalUrl));
    else if (list === 'links' && item?.kind === 'click') clicked.add(item.to);
  });
  if (typeof top.schemaVersion === 'number' && top.schemaVersion > 1) {
    throw new InputError(`The baseline ${path} was written by a newer rendercrawl. Upgrade, or make a new baseline.`);
  }
  const { data: head, error } = headSchema.safeParse(top);
  if (!head) {
    const field = String(error.issues[0]?.path[0]);
    throw new InputError(`The baseline ${path} is not a rendercrawl report: it has no valid "${field}". ${FIX}.`);
  }
  const roots = [...head.startUrls, ...landings.filter((url) => URL.canParse(url))];
  return {
    path: resolve(path),
    origins: [...new Set(roots.map((url) => new URL(url).origin))],
    signatures,
    pages: pages.byKey,
    signedIn: head.summary?.signedIn,
    startedAt: head.summary?.startedAt,
    rendered: head.summary?.rendered ?? true,
    findings: findings.map((finding) => (clicked.has(finding.url) ? { ...finding, behindClick: true } : finding)),
  };
}

function findingIn(item: unknown, index: number, path: string): BaselineFinding {
  const { data, error } = findingSchema.safeParse(item);
  if (data) return data;
  const field = String(error.issues[0]?.path[0] ?? 'id');
  throw new InputError(`Finding ${index + 1} of the baseline ${path} has no valid "${field}". ${FIX}.`);
}

type Fields = Record<string, unknown>;

const LONG_LISTS: ReadonlySet<unknown> = new Set(['findings', 'pages', 'links', 'skipped', 'causes']);

/** Hands over the items of the long lists one at a time, and returns the report with those lists empty. */
async function scan(path: string, onItem: (list: unknown, item: Fields | null) => void): Promise<Fields> {
  let top: Fields | undefined;
  const parser = new JSONParser({ paths: ['$', '$.*.*'] });
  parser.onValue = ({ value, parent, stack }) => {
    const list = stack[1]?.key;
    if (stack.length === 0) top = Object(value);
    else if (LONG_LISTS.has(list) && Array.isArray(parent)) onItem(list, parent.pop() as Fields | null);
  };
  try {
    const { head, stream } = await peek(createReadStream(path), (start) => start.length >= 4);
    if (head.length === 0) throw new InputError(`The baseline ${path} is empty. ${FIX}.`);
    await pour(stream, { encoding: unicodeEncodingOf(head) ?? 'utf-8', maxBytes: Number.MAX_SAFE_INTEGER }, (text) => {
      parser.write(text);
      return true;
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (codeOf(error)) throw new InputError(`Cannot read the baseline ${path}: ${whyUnreadable(error)}.`);
    // The parser's own message quotes the file.
    throw new InputError(`The baseline ${path} is not valid JSON. ${FIX}, as it was written.`);
  }
  if (!top) throw new InputError(`The baseline ${path} is cut short. Copy the whole report.json again.`);
  return top;
}
