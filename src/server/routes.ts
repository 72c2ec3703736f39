import type { FastifyReply, FastifyRequest } from 'fastify';
import { contentType } from 'mime-types';
import { FORMAT_NAMES, type FormatName } from '../report/index.js';
import { didYouMean } from '../text/suggest.js';
import type { ErrorCode, Health, Job, JobList, JobState, Started } from './api.js';
import { eventStream } from './events.js';
import type { Audience } from './guard.js';
import type { Jobs } from './jobs.js';
import { Refusal } from './refusal.js';
import { FILE_ENDINGS, type Reports } from './reports.js';
import { type Order, readOrder, requirePublic } from './request.js';
import type { SCHEMAS } from './schemas.js';
import type { ServerSettings } from './settings.js';

export interface Services {
  jobs: Jobs;
  reports: Reports;
  settings: ServerSettings;
}

type Request = FastifyRequest<{ Params: Record<'jobId' | 'otherId' | 'format' | 'name', string> }>;

/** The server and the OpenAPI document are both made from these. */
export interface Route {
  id: string;
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  summary: string;
  audience?: Audience;
  body?: keyof typeof SCHEMAS;
  /** The schema of a JSON answer, or another media type. Without either, the answer is a 204. */
  answer?: keyof typeof SCHEMAS | `${string}/${string}`;
  errors?: ErrorCode[];
  handle(services: Services, request: Request, reply: FastifyReply): unknown;
}

const START_ERRORS: ErrorCode[] = ['INVALID_REQUEST', 'PRIVATE_TARGET', 'QUEUE_FULL', 'SHUTTING_DOWN'];

export const ROUTES: Route[] = [
  {
    id: 'crawl',
    method: 'POST',
    path: '/api/crawl',
    summary: 'Crawl a site, and answer when the crawl has ended. Hanging up cancels it',
    body: 'CrawlRequest',
    answer: 'AuditJson',
    errors: [...START_ERRORS, 'CRAWL_FAILED'],
    handle: crawlAndWait,
  },
  {
    id: 'startCrawl',
    method: 'POST',
    path: '/api/crawl/start',
    summary: 'Start or queue a crawl',
    body: 'CrawlRequest',
    answer: 'Started',
    errors: START_ERRORS,
    handle: async (services, { body }): Promise<Started> => ({ jobId: (await start(services, body)).job.jobId }),
  },
  {
    id: 'listCrawls',
    method: 'GET',
    path: '/api/crawls',
    summary: 'All crawls, newest first',
    answer: 'JobList',
    handle: ({ jobs }): JobList => ({ crawls: jobs.list() }),
  },
  {
    id: 'getCrawl',
    method: 'GET',
    path: '/api/crawl/:jobId',
    summary: "A crawl's status and progress, and its result once it is completed",
    answer: 'JobState',
    handle({ jobs, reports }, { params }) {
      const job = jobs.get(params.jobId);
      return job.status === 'completed' ? reports.state(job) : ({ ...job, result: null } satisfies JobState);
    },
  },
  {
    id: 'cancelCrawl',
    method: 'POST',
    path: '/api/crawl/:jobId/cancel',
    summary: 'End a crawl, and keep what it has found',
    answer: 'Job',
    async handle({ jobs }, { params }): Promise<Job> {
      const job = jobs.get(params.jobId);
      await jobs.cancel(job);
      return job;
    },
  },
  {
    id: 'resumeCrawl',
    method: 'POST',
    path: '/api/crawl/:jobId/resume',
    summary: 'Go on with a crawl that was cut short, unless it was signed in',
    answer: 'Job',
    errors: START_ERRORS,
    async handle(services, { params }): Promise<Job> {
      const job = services.jobs.get(params.jobId);
      services.jobs.resume(job, await orderOf(services, { url: job.url, options: job.options }));
      return job;
    },
  },
  {
    id: 'deleteCrawl',
    method: 'DELETE',
    path: '/api/crawl/:jobId',
    summary: 'Cancel a crawl and delete its files',
    handle: ({ jobs }, { params }) => jobs.remove(jobs.get(params.jobId)),
  },
  {
    id: 'watchCrawl',
    method: 'GET',
    path: '/api/crawl/:jobId/events',
    summary: 'Server-sent events from the start of the crawl: job, progress, suspect and end',
    answer: 'text/event-stream',
    handle({ jobs }, { params }, reply) {
      // Otherwise nginx holds the events back.
      reply.header('x-accel-buffering', 'no');
      return eventStream(jobs, jobs.get(params.jobId));
    },
  },
  {
    id: 'getReport',
    method: 'GET',
    path: '/api/crawl/:jobId/report/:format',
    summary: 'The report in any format, as a download',
    answer: '*/*',
    errors: ['INVALID_REQUEST', 'NO_REPORT'],
    handle: download,
  },
  {
    id: 'getViewerData',
    method: 'GET',
    path: '/api/crawl/:jobId/viewer',
    summary: 'The report as the web UI shows it',
    answer: 'ViewerData',
    errors: ['NO_REPORT'],
    handle: ({ jobs, reports }, { params }) => reports.viewer(jobs.get(params.jobId)),
  },
  {
    id: 'compareCrawls',
    method: 'GET',
    path: '/api/crawl/:jobId/compare/:otherId',
    summary: 'The same with another crawl as its baseline: findings are new or known, and `baseline` lists the fixed',
    answer: 'ViewerData',
    errors: ['NO_REPORT'],
    handle: ({ jobs, reports }, { params }) => reports.viewer(jobs.get(params.jobId), jobs.get(params.otherId)),
  },
  {
    id: 'getComparedReport',
    method: 'GET',
    path: '/api/crawl/:jobId/compare/:otherId/report/:format',
    summary: 'That comparison in any format, as a download',
    answer: '*/*',
    errors: ['INVALID_REQUEST', 'NO_REPORT'],
    handle: download,
  },
  {
    id: 'getScreenshot',
    method: 'GET',
    path: '/api/crawl/:jobId/screenshots/:name',
    summary: 'A screenshot that a finding or a suspect names',
    answer: 'image/png',
    handle: ({ jobs, reports }, { params }) => reports.screenshot(jobs.get(params.jobId), params.name),
  },
  {
    id: 'getHealth',
    method: 'GET',
    path: '/healthz',
    summary: 'Whether the server is up',
    audience: 'open',
    answer: 'Health',
    handle: ({ settings }): Health => ({ ok: true, tokenRequired: settings.token !== undefined }),
  },
];

async function start(services: Services, body: unknown): Promise<ReturnType<Jobs['start']>> {
  return services.jobs.start(await orderOf(services, body));
}

async function orderOf({ settings }: Services, body: unknown): Promise<Order> {
  const order = readOrder(body);
  if (settings.allowedRanges) await requirePublic(order, settings.allowedRanges);
  return order;
}

async function crawlAndWait(services: Services, { body }: Request, reply: FastifyReply): Promise<unknown> {
  const { job, ended } = await start(services, body);
  reply.header('content-location', `/api/crawl/${job.jobId}`);
  reply.raw.once('close', () => services.jobs.cancel(job));
  const { isBadInput } = await ended;
  // audit-json has no way to say that it is partial.
  if (job.cutOff === 'restart') throw new Refusal('SHUTTING_DOWN', 'The server stopped before the crawl had ended.');
  if (job.cutOff) throw new Refusal('CRAWL_FAILED', 'The crawl was cancelled.');
  if (job.error !== null) throw new Refusal(isBadInput ? 'INVALID_REQUEST' : 'CRAWL_FAILED', job.error);
  return services.reports.auditJson(job);
}

async function download({ jobs, reports }: Services, { params }: Request, reply: FastifyReply): Promise<unknown> {
  const job = jobs.get(params.jobId);
  const name = params.format as FormatName;
  if (!FORMAT_NAMES.includes(name)) {
    const message = `format must be one of ${FORMAT_NAMES.join(', ')}.${didYouMean(name, FORMAT_NAMES)}`;
    throw new Refusal('INVALID_REQUEST', message, 'format');
  }
  const text = await reports.inFormat(job, name, params.otherId ? jobs.get(params.otherId) : undefined);
  const host = new URL(job.url).hostname.replace(/[^\w.-]/g, '');
  const file = `rendercrawl-${host}-${job.createdAt.slice(0, 10)}.${FILE_ENDINGS[name]}`;
  reply.type(contentType(file) || 'text/plain; charset=utf-8');
  reply.header('content-disposition', `attachment; filename="${file}"`);
  return text;
}
