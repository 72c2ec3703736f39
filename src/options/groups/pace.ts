import * as z from 'zod';
import { count, option, text } from '../option.js';

/** How hard the site is worked. */
export const paceOptions = {
  concurrency: option(
    count.min(1, 'must be at least 1').max(1000).optional(),
    'How many pages to load at once; by default it adapts to the CPU and memory',
    { group: 'pace', value: 'N' },
  ),
  rateLimit: option(z.number().positive('must be above 0').optional(), 'The most page requests a second to each host', {
    group: 'pace',
    value: 'N',
  }),
  retries: option(
    count.min(0, 'must be 0 or more').max(10).default(2),
    'How often to retry after a dropped connection, or a 408, 429 or 502 to 504',
    {
      group: 'pace',
      value: 'N',
    },
  ),
  robotsAgent: option(text.default('rendercrawl'), 'The name to look for in robots.txt', {
    group: 'pace',
    value: 'NAME',
  }),
  ignoreRobots: option(z.boolean().default(false), 'Ignore the rules and Crawl-delay in robots.txt', {
    group: 'pace',
  }),
};
