import * as z from 'zod';
import { type CatSettings, catSettingsSchema, optionsFromSettings } from '../../../options/cat-crawler.js';
import { MAX_CONCURRENCY } from '../../../server/api.js';
import { readIgnore, spellIgnore } from './ignore-lines.js';

/** The form as it was typed, right or wrong. Whatever is missing or unreadable gets its default. */
const draftSchema = z.object({
  url: z.string().catch(''),
  excludePaths: z.string().catch(''),
  pathLimits: z.array(z.object({ path: z.string(), maxPages: z.string() })).catch([]),
  maxPages: z.string().catch('300'),
  concurrency: z.string().catch(''),
  ignoreJobPages: z.boolean().catch(true),
  brokenLinkCheck: z.boolean().catch(true),
  parameterAudit: z.boolean().catch(false),
  includeQuery: z.boolean().catch(true),
  render: z.boolean().catch(true),
  scope: z.enum(['path', 'host', 'domain']).catch('path'),
  timeoutMs: z.string().catch(''),
  urlMatchPattern: z.string().catch(''),
  click: z.boolean().catch(false),
  ignoreRobots: z.boolean().catch(false),
  insecure: z.boolean().catch(false),
  rateLimit: z.string().catch(''),
  device: z.string().catch(''),
  ignore: z.string().catch(''),
  block: z.string().catch(''),
  allow: z.string().catch(''),
});

/** With what presets leave out. */
const wholeDraftSchema = draftSchema.extend({
  /** The Start URL of the signed-in crawl that these settings were taken from. */
  signedInAt: z.string().catch(''),
});

export type Draft = z.output<typeof wholeDraftSchema>;

/** Messages by field, such as `maxPages` or `pathLimits.0.path`. */
export type Problems = Record<string, string>;

export function readDraft(stored: unknown): Draft {
  return withoutPassword(wholeDraftSchema.parse({ ...(stored as object) }));
}

/** As it may be stored. That happens at every key, so the URL may end within its password. */
export function withoutPassword(draft: Draft): Draft {
  const [, scheme = '', rest = ''] = /^(\s*\w+:[/\\]+)?(.*)$/s.exec(draft.url) ?? [];
  const hasPassword = /^[^/?#@[]*:(?!\d*\s*([/?#]|$))/.test(rest);
  const url = hasPassword ? rest.replace(/^[^/?#]*@|^.*?@|:.*/s, '') : rest.replace(/^[^/?#]*@/, '');
  return { ...draft, url: scheme + url };
}

export function draftOf(url: string, settings: CatSettings): Partial<Draft> {
  const {
    excludePaths = '',
    pathLimits = [],
    maxPages,
    concurrency,
    timeoutMs,
    rateLimit,
    block,
    allow,
    ignore = [],
  } = settings;
  const { scope, patternFilter } = optionsFromSettings(settings);
  return draftSchema.parse({
    ...settings,
    url,
    scope,
    excludePaths: [excludePaths].flat().join('\n'),
    pathLimits: pathLimits.map((limit) => ({ path: limit.path, maxPages: String(limit.maxPages) })),
    maxPages: maxPages?.toString(),
    concurrency: concurrency?.toString(),
    timeoutMs: timeoutMs?.toString(),
    urlMatchPattern: patternFilter,
    rateLimit: rateLimit?.toString(),
    block: block?.join('\n'),
    allow: allow?.join('\n'),
    ignore: spellIgnore(ignore),
  });
}

/** The settings as the API and a preset file take them, unless there are problems. The URL is not among them. */
export function settingsOf(whole: Draft): { settings?: CatSettings; problems: Problems } {
  const { url: _, scope, ...draft } = draftSchema.parse(whole);
  const ignore = readIgnore(draft.ignore);
  const { data, error } = catSettingsSchema.safeParse({
    ...draft,
    // Empty rows stay for now, so that a problem's index is that of its row.
    pathLimits: draft.pathLimits.map((row) => (isEmpty(row) ? { path: '', maxPages: 0 } : row)),
    concurrency: draft.concurrency.trim() || undefined,
    timeoutMs: draft.timeoutMs.trim() || undefined,
    click: draft.click || undefined,
    ignoreRobots: draft.ignoreRobots || undefined,
    insecure: draft.insecure || undefined,
    rateLimit: draft.rateLimit.trim() ? Number(draft.rateLimit) : undefined,
    device: draft.device.trim() || undefined,
    block: linesOf(draft.block),
    allow: linesOf(draft.allow),
    ignore: ignore.entries,
    scopeToStartPath: scope === 'path',
    sameHostOnly: scope !== 'domain',
  });
  const problems: Problems = ignore.problem ? { ignore: ignore.problem } : {};
  if (Number(draft.concurrency) > MAX_CONCURRENCY) problems.concurrency = `It must be at most ${MAX_CONCURRENCY}.`;
  for (const issue of error?.issues ?? []) {
    const [field, index] = issue.path;
    if (field === 'ignore') problems.ignore ??= `Entry ${Number(index) + 1} is not valid. Copy it from a report again.`;
    else problems[issue.path.join('.')] ??= `It ${ruleOf(issue)}.`;
  }
  for (const [index, row] of draft.pathLimits.entries()) {
    if (!row.path.trim() && !isEmpty(row)) problems[`pathLimits.${index}.path`] = 'Enter a path, such as /blog.';
  }
  if (!data || Object.keys(problems).length > 0) return { problems };
  return { settings: { ...data, pathLimits: data.pathLimits?.filter(({ path }) => path) }, problems };
}

export function linesOf(text: string): string[] | undefined {
  return text.match(/\S.*/g)?.map((line) => line.trim());
}

function isEmpty({ path, maxPages }: Draft['pathLimits'][number]): boolean {
  return `${path}${maxPages}`.trim() === '';
}

/** What a value must be, to follow its name. */
export function ruleOf(issue: z.core.$ZodIssue): string {
  if (issue.code === 'too_big') return `must be at most ${issue.maximum.toLocaleString('en-US')}`;
  if (issue.message.startsWith('must')) return issue.message;
  const types: Record<string, string> = { boolean: 'true or false', string: 'text', array: 'a list' };
  return `must be ${(issue.code === 'invalid_type' && types[issue.expected]) || 'a set of keys and values'}`;
}

/** The server judges the rest. With `origin`, only a URL on it will do. */
export function urlProblem(url: string, origin?: string): string | undefined {
  if (url.trim() === '') return 'Enter the address of a site, such as https://example.com.';
  if (origin === undefined || isOn(origin, url)) return undefined;
  return `This panel crawls ${origin} only. For another site, choose "Open in a tab".`;
}

export function isOn(origin: string, url: string): boolean {
  return /^\s*https?:\/\//i.test(url) && URL.canParse(url) && new URL(url).origin === origin;
}
