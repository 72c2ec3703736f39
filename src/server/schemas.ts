import * as z from 'zod';
import type { Progress } from '../model/progress.js';
import type { Summary } from '../model/report.js';
import { catSettingsSchema, number } from '../options/cat-crawler.js';
import { valueSchema } from '../options/layers.js';
import { optionsSchema } from '../options/schema.js';
import {
  API_OPTIONS,
  type ApiError,
  type ErrorCode,
  type Health,
  type Job,
  MAX_CONCURRENCY,
  type Started,
} from './api.js';
import { STATUS_OF } from './refusal.js';

const ownOptions = API_OPTIONS.map((name) => [
  name,
  valueSchema(name)
    .optional()
    .describe(optionsSchema.shape[name].description as string),
]);

export const apiOptionsSchema = catSettingsSchema.extend({
  ...(Object.fromEntries(ownOptions) as Record<never, never>),
  session: z.record(z.string(), z.unknown()).optional().describe('A Playwright storage state to sign in with'),
  concurrency: number(z.int().min(1, 'must be at least 1').max(MAX_CONCURRENCY)).optional(),
});

export const crawlRequestSchema = z.strictObject({
  url: z.string().trim().min(1, 'must not be empty').describe('Where the crawl starts: an http or https URL'),
  options: apiOptionsSchema.optional(),
});

const count = z.int().min(0);

const latest = z.object({
  url: z.string(),
  status: z.int().nullable(),
  suspect: z.boolean(),
  message: z.string().optional(),
  screenshot: z.string().optional(),
});

const progress = z.object({
  phase: z.enum(['starting', 'crawling', 'confirming', 'reporting']),
  pagesDone: count,
  pagesLeft: count,
  checksDone: count,
  checksLeft: count,
  suspects: count,
  skipped: count,
  elapsedMs: count,
  latest: latest.optional(),
}) satisfies z.ZodType<Progress>;

const summary = z.object({
  pages: count,
  resources: count,
  external: count,
  links: count,
  skipped: count,
  errors: count,
  warnings: count,
  infos: count,
  ignored: count,
  rendered: z.boolean(),
  signedIn: z.boolean().optional(),
  inconclusive: z.string().optional().describe('Why the run does not pass even without errors'),
  startedAt: z.iso.datetime(),
  durationMs: count,
}) satisfies z.ZodType<Summary>;

export const jobSchema = z.object({
  jobId: z.uuid(),
  status: z.enum(['queued', 'running', 'completed', 'failed']),
  url: z.string(),
  options: apiOptionsSchema,
  signedIn: z.boolean().optional().describe('It was given a sign-in, which is not saved'),
  createdAt: z.iso.datetime(),
  endedAt: z.iso.datetime().optional(),
  progress: progress.nullable(),
  error: z.string().nullable(),
  cutOff: z.enum(['cancelled', 'restart']).optional().describe('Why it ended early'),
  summary: summary.optional(),
  stopReason: z
    .enum(['max-pages', 'max-depth', 'sample', 'max-errors', 'max-time', 'interrupted', 'server-gone'])
    .optional(),
}) satisfies z.ZodType<Job>;

const auditJson = z.looseObject({ startUrl: z.string(), origin: z.string() }).describe('The audit-json format');

/** By the names that the OpenAPI document gives them. */
export const SCHEMAS = {
  Options: apiOptionsSchema,
  CrawlRequest: crawlRequestSchema,
  Started: z.object({ jobId: z.uuid() }) satisfies z.ZodType<Started>,
  Progress: progress,
  Summary: summary,
  Job: jobSchema,
  JobState: jobSchema.extend({ result: auditJson.nullable() }),
  JobList: z.object({ crawls: z.array(jobSchema) }),
  AuditJson: auditJson,
  ViewerData: z.looseObject({ startUrls: z.array(z.string()), summary }).describe('What the web UI shows of a report'),
  Health: z.object({ ok: z.literal(true), tokenRequired: z.boolean() }) satisfies z.ZodType<Health>,
  Error: z.object({
    error: z.string(),
    code: z.enum(Object.keys(STATUS_OF) as ErrorCode[]),
    field: z.string().optional().describe('The first field at fault, such as options.maxPages'),
  }) satisfies z.ZodType<ApiError>,
};
