import * as z from 'zod';
import { RULE_IDS } from '../audit/rules/index.js';

/** How an option appears on the command line. Options without it belong in the config file. */
export interface FlagInfo {
  group: 'scope' | 'server' | 'browser' | 'pace' | 'access' | 'workers' | 'output';
  /** The name of its value in the help text. */
  value?: string;
  char?: 'H';
  /** Never stored or printed. */
  secret?: boolean;
}

export const flagInfo = z.registry<FlagInfo>();

function option<Schema extends z.ZodType>(schema: Schema, help: string, flag?: FlagInfo): Schema {
  const described = schema.describe(help);
  if (flag) flagInfo.add(described as z.ZodType, flag);
  return described;
}

const text = z.string().trim().min(1, 'must not be empty');
const texts = z.array(text).default([]);
const count = z.int('must be a whole number');
/** Timers overflow at about 24 days. */
const seconds = z.number().positive('must be above 0').max(2_000_000);

const ignoreRule = z
  .strictObject({
    rule: z.enum(RULE_IDS).optional(),
    url: text.optional().describe("A pattern for the finding's URL"),
    request: text.optional().describe('A pattern for the URL of the request or asset that failed'),
    reason: z.string().optional().describe('A note for whoever reads the config next'),
  })
  .refine(({ rule, url, request }) => rule ?? url ?? request, 'needs at least one of rule, url and request');

const expectation = z
  .strictObject({
    path: text.describe('A pattern for the pages that it applies to'),
    selector: z.union([text, z.array(text)]).optional(),
    text: z.union([text, z.array(text)]).optional(),
  })
  .refine(({ selector, text }) => selector ?? text, 'needs a selector or a text');

/** The options that decide the verdict on stored facts, and so can be changed after the crawl. */
const auditShape = {
  failOn: option(z.enum(['error', 'warning', 'never']).default('error'), 'The least severity that fails the run', {
    group: 'output',
  }),
  baseline: option(text.optional(), 'Fail only on findings that this earlier report.json does not have', {
    group: 'output',
    value: 'FILE',
  }),
  rules: option(
    z.partialRecord(z.enum(RULE_IDS), z.enum(['error', 'warning', 'info', 'off'])).default({}),
    'The severity of each rule, where it should differ from the default',
  ),
  ignore: option(z.array(ignoreRule).default([]), 'Findings to leave out; every field of an entry must match'),
  expect: option(z.array(expectation).default([]), 'Selectors or text that pages must show'),
  patternFilter: option(text.optional(), 'Audit the URL patterns only of URLs that contain this text'),
  coreFlows: option(
    z.array(text).optional(),
    'Patterns for the pages that matter most, in place of the built-in sign-in and checkout paths',
  ),
};

/** Every option, its default and its help. Flags, variables, the config file and the API all derive from it. */
export const optionsSchema = z.strictObject({
  urls: option(texts, 'Start URLs, or one build directory'),
  urlsFrom: option(text.optional(), 'More start URLs, from a list or a CSV file', { group: 'scope', value: 'FILE' }),
  spa: option(z.boolean().default(false), 'Serve index.html for paths that the build directory lacks', {
    group: 'scope',
  }),
  startCommand: option(text.optional(), 'Start the server with this shell command, and stop it afterwards', {
    group: 'server',
    value: 'COMMAND',
    secret: true,
  }),
  startTimeout: option(seconds.default(120), 'How long that server may take to answer', {
    group: 'server',
    value: 'SECONDS',
  }),

  scope: option(
    z.enum(['path', 'host', 'domain']).default('path'),
    'What is crawled: below the start path, its host, or its subdomains too. Links beyond it are only checked',
    { group: 'scope' },
  ),
  include: option(texts, 'Crawl only pages that match this path prefix or glob', { group: 'scope', value: 'PATTERN' }),
  exclude: option(texts, 'Never request URLs that match this path prefix or glob', {
    group: 'scope',
    value: 'PATTERN',
  }),
  pathLimit: option(
    z.array(text.regex(/^.+=\s*\d+$/, 'must look like /job=5')).default([]),
    'Crawl at most N pages below a path, counted across language prefixes',
    { group: 'scope', value: 'PATH=N' },
  ),
  maxPages: option(count.min(1, 'must be at least 1').default(10_000), 'Crawl at most this many pages', {
    group: 'scope',
    value: 'N',
  }),
  maxDepth: option(count.min(0, 'must be 0 or more').optional(), 'Follow at most this many links from a start URL', {
    group: 'scope',
    value: 'N',
  }),
  maxTime: option(seconds.optional(), 'Stop after this long and report what was found', {
    group: 'scope',
    value: 'SECONDS',
  }),
  ignoreJobPages: option(z.boolean().default(true), 'Skip the pages below /jobs, /careers and /vacancies', {
    group: 'scope',
  }),
  query: option(z.boolean().default(true), 'Let the query tell pages apart; tracking parameters never do', {
    group: 'scope',
  }),
  sitemap: option(z.boolean().default(true), 'Also crawl the pages that sitemaps list', { group: 'scope' }),
  external: option(
    z.enum(['check', 'skip', 'block']).default('check'),
    'What to do with links to other sites; block also keeps the browser from contacting them',
    { group: 'scope' },
  ),
  parameterAudit: option(z.boolean().default(false), 'Try common query parameters on a sample of each URL template', {
    group: 'scope',
  }),

  render: option(z.boolean().default(true), 'Open pages in a browser; --no-render uses HTTP alone', {
    group: 'browser',
  }),
  click: option(z.boolean().default(false), 'Also find routes behind buttons, menus and tabs', { group: 'browser' }),
  screenshots: option(z.enum(['broken', 'all', 'none']).default('broken'), 'Which pages get a screenshot', {
    group: 'browser',
  }),
  timeout: option(seconds.default(15), 'The deadline for each page', { group: 'browser', value: 'SECONDS' }),
  waitFor: option(text.optional(), 'Wait on every page until this CSS selector matches', {
    group: 'browser',
    value: 'SELECTOR',
  }),
  device: option(text.optional(), 'Emulate one of Playwright\'s devices, such as "Pixel 7"', {
    group: 'browser',
    value: 'NAME',
  }),
  browser: option(text.optional(), 'The Chromium, Chrome or Edge to use', { group: 'browser', value: 'PATH' }),

  concurrency: option(
    count.min(1, 'must be at least 1').max(1000).optional(),
    'Pages in progress at once; by default it follows the cores and the load',
    { group: 'pace', value: 'N' },
  ),
  rateLimit: option(z.number().positive('must be above 0').optional(), 'Page requests a second for each host', {
    group: 'pace',
    value: 'N',
  }),
  retries: option(count.min(0, 'must be 0 or more').max(10).default(2), 'More tries after a passing failure', {
    group: 'pace',
    value: 'N',
  }),
  robotsAgent: option(text.default('rendercrawl'), 'The name to look for in robots.txt', {
    group: 'pace',
    value: 'NAME',
  }),
  ignoreRobots: option(z.boolean().default(false), 'Disregard the rules and Crawl-delay of robots.txt', {
    group: 'pace',
  }),

  header: option(
    z
      .array(text.regex(/^[\w!#$%&'*+.^`|~-]+\s*:[\t\x20-\x7e]*$/, 'must look like "Name: value", in ASCII'))
      .default([]),
    'A header for the crawled origins only',
    { group: 'access', value: '"NAME: VALUE"', char: 'H', secret: true },
  ),
  basicAuth: option(
    z.string().regex(/:/, 'must look like user:password').optional(),
    'HTTP basic credentials for the crawled origins only',
    { group: 'access', value: 'USER:PASSWORD', secret: true },
  ),
  storageState: option(text.optional(), "Cookies and local storage, as saved by Playwright's storageState()", {
    group: 'access',
    value: 'FILE',
    secret: true,
  }),
  userAgent: option(text.regex(/^[\x20-\x7e]+$/, 'must be ASCII').optional(), 'The User-Agent header', {
    group: 'access',
    value: 'TEXT',
  }),
  proxy: option(
    z.url({ protocol: /^https?$/, error: 'must look like http://host:port' }).optional(),
    'Send every request through this HTTP proxy',
    { group: 'access', value: 'URL', secret: true },
  ),
  insecure: option(z.boolean().default(false), 'Accept invalid TLS certificates', { group: 'access' }),

  redis: option(
    z.url({ protocol: /^rediss?$/, hostname: /./, error: 'must look like redis://host:6379' }).optional(),
    'The Redis through which a crawl hands its pages to workers',
    { group: 'workers', value: 'URL', secret: true },
  ),
  workerTimeout: option(seconds.default(30), 'How long a crawl with --redis waits without a worker or without Redis', {
    group: 'workers',
    value: 'SECONDS',
  }),

  out: option(text.default('rendercrawl-report'), 'The folder for the report, the screenshots and the saved crawl', {
    group: 'output',
    value: 'DIR',
  }),
  resume: option(z.boolean().default(false), 'Continue the crawl that is saved in the --out folder', {
    group: 'output',
  }),
  ...auditShape,
});

export const auditSchema = z.object(auditShape);

export type Options = z.output<typeof optionsSchema>;
export type OptionsInput = z.input<typeof optionsSchema>;
export type AuditOptions = z.output<typeof auditSchema>;
export type OptionName = keyof Options;

export const OPTION_NAMES = Object.keys(optionsSchema.shape) as OptionName[];

export function flagOf(name: OptionName): FlagInfo | undefined {
  return flagInfo.get(optionsSchema.shape[name]);
}

/** `maxPages` is `max-pages` on the command line. */
export function flagName(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** What may be stored with a crawl. */
export function withoutSecrets(options: Options): Record<string, unknown> {
  return Object.fromEntries(Object.entries(options).filter(([name]) => !flagOf(name as OptionName)?.secret));
}
