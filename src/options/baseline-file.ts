import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { JSONParser } from '@streamparser/json';
import * as z from 'zod';
import { codeOf, InputError } from '../errors.js';
import { type Baseline, type BaselineFinding, factsVersionOf, PastPages } from '../model/baseline.js';
import { signatureKey } from '../model/content/signature.js';
import { type FaultId, faultIdOf, packFaultId } from '../model/faults/fault-ids.js';
import { isStatusOnly, pagesOf, type ReportPage } from '../model/report.js';
import { unicodeEncodingOf } from '../text/decode.js';
import { peek, pour } from '../text/stream.js';
import { ProjectPart } from './baseline-project.js';
import { whyUnreadable } from './text-file.js';

const FIX = 'Name the report.json of an earlier crawl';
const address = z.string().refine((text) => URL.canParse(text));

const headSchema = z.object({
  schemaVersion: z.literal(1),
  startUrls: z.array(address).min(1),
  summary: z
    .object({
      rendered: z.boolean().optional(),
      signedIn: z.boolean().optional(),
      startedAt: z.string().optional(),
      factsVersion: z.number().optional(),
    })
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
  noindex: z.boolean().optional(),
  screenshot: z.string().optional(),
  steps: z.object({ changed: z.array(z.string()), others: z.array(z.string()) }).optional(),
});

const renderedPageSchema = z.object({
  url: address,
  classification: z.string(),
  signature: z.object({
    sections: z.array(z.string()),
    layout: z.number(),
    alerts: z.number(),
    data: z.array(z.string()),
    faults: z.string(),
    keys: z.array(z.string()).optional(),
    faultIds: z.array(z.string()).optional(),
    styles: z
      .object({ stylesheets: z.number(), classes: z.number(), boxes: z.number(), hasBase: z.boolean() })
      .optional(),
  }),
});

const faultSchema = z.object({
  request: z.looseObject({ url: address, method: z.string(), operation: z.string().optional() }).optional(),
  exception: z.object({ message: z.string(), digest: z.string().optional() }).optional(),
  script: z.object({ url: address }).optional(),
  violation: z.object({ directive: z.string(), url: z.string().optional() }).optional(),
  placeholders: z
    .array(z.object({ token: z.string(), text: z.string(), kind: z.enum(['key', 'markup']).optional() }))
    .optional(),
  obstacle: z.object({ kind: z.enum(['covered', 'unscrollable', 'invisible', 'unstyled']) }).optional(),
  page: address.optional(),
});

/** Reads an earlier report as a stream, since a large site's does not fit in one string. Of projects, it reads one. */
export async function readBaseline(path: string, project?: string): Promise<Baseline> {
  const findings: BaselineFinding[] = [];
  const landings: string[] = [];
  const unopened: string[] = [];
  const clicked = new Set<unknown>();
  const signatures: Baseline['signatures'] = {};
  const faultIds: Baseline['faultIds'] = {};
  const noteFaults = (url: string, packed: string[]): void => {
    faultIds[signatureKey(url)] = [...new Set([...(faultIds[signatureKey(url)] ?? []), ...packed])];
  };
  const hasOnlyNewFaults = new Map<string, boolean>();
  const pages = new PastPages();
  const readers: Record<string, (item: Fields) => void> = {
    findings(item) {
      const finding = findingIn(item, findings.length, path);
      // Findings are all that an older report has of its faults.
      const ids = faultIdsOf(finding, item.evidence);
      for (const url of pagesOf(finding) ?? [finding.url]) if (ids[0]) noteFaults(url, ids.map(packFaultId));
      for (const url of finding.severity === 'error' ? (finding.pages ?? [finding.url]) : [])
        hasOnlyNewFaults.set(url, item.newFault === true && hasOnlyNewFaults.get(url) !== false);
      findings.push({ ...finding, fault: ids[0]?.name });
    },
    pages(given) {
      // Such a page works, and was listed as a failure only beside the baseline of its own run.
      const works = given.classification === 'soft_failure' && hasOnlyNewFaults.get(String(given.url));
      const item = works ? { ...given, classification: 'valid' } : given;
      const listed = listedPageSchema.safeParse(item).data;
      if (listed) pages.addPage(listed);
      if (listed && (isStatusOnly(listed as ReportPage) || listed.unseen)) unopened.push(listed.url);
      if (item.depth === 0 && item.crawled) landings.push(String(item.finalUrl));
      const page = renderedPageSchema.safeParse(item).data;
      if (!page) return;
      const { faultIds: packed = [], ...signature } = page.signature;
      noteFaults(page.url, packed);
      if (['valid', 'redirect_issue'].includes(page.classification)) signatures[signatureKey(page.url)] ??= signature;
    },
    skipped: ({ url, reason }) => void (reason !== 'external' && unopened.push(String(url))),
    links({ from, to, kind }) {
      pages.addLink({ from: String(from), to: String(to), kind: String(kind) });
      if (kind === 'click') clicked.add(to);
    },
  };
  const part = new ProjectPart(project);
  const top = await scan(path, (list, item) => readers[String(part.listOf(list, item))]?.(Object(item)));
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
    faultIds,
    factsVersion: factsVersionOf({ factsVersion: head.summary?.factsVersion, signatures }),
    unopened: [...unopened, ...part.unopened].map(signatureKey),
    pages: pages.byKey,
    signedIn: (part.summary ?? head.summary)?.signedIn,
    projects: part.names,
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

function faultIdsOf({ rule, url }: BaselineFinding, evidence: unknown): FaultId[] {
  const { data } = faultSchema.safeParse(rule === 'broken-resource' ? { script: { url } } : evidence);
  const faults = data?.placeholders?.map((one) => ({ placeholders: [one] })) ?? [data ?? {}];
  return faults.flatMap((fault) => faultIdOf(fault, data?.page ?? url) ?? []);
}

type Fields = Record<string, unknown>;

const LONG_LISTS: ReadonlySet<unknown> = new Set([
  'projects',
  'projectPages',
  'findings',
  'pages',
  'links',
  'skipped',
  'causes',
]);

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
