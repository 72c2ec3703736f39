import * as z from 'zod';
import { option, seconds } from '../option.js';

/** Crawling on several machines. */
export const workerOptions = {
  redis: option(
    z.url({ protocol: /^rediss?$/, hostname: /./, error: 'must look like redis://host:6379' }).optional(),
    'The Redis through which a crawl hands its pages to workers',
    { group: 'workers', value: 'URL', secret: true },
  ),
  workerTimeout: option(seconds.default(30), 'How long a crawl with --redis waits without a worker or without Redis', {
    group: 'workers',
    value: 'SECONDS',
  }),
};
