import * as z from 'zod';
import { count, option, text } from '../option.js';

/** How hard the site is worked. */
export const paceOptions = {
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
};
