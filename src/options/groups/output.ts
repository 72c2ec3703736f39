import * as z from 'zod';
import { option, text } from '../option.js';

/** Where the results go. */
export const outputOptions = {
  out: option(text.default('rendercrawl-report'), 'The folder for the report, the screenshots and the saved crawl', {
    group: 'output',
    value: 'DIR',
  }),
  baselineDir: option(
    text.optional(),
    'Use the report that is kept in this folder as the baseline. If there is none yet, say so and go on',
    { group: 'output', value: 'DIR' },
  ),
  updateBaseline: option(z.boolean().default(false), 'Save this run as the new baseline in --baseline-dir', {
    group: 'output',
  }),
  sourceMaps: option(text.optional(), "A folder with the build's .map files, if the site does not publish them", {
    group: 'output',
    value: 'DIR',
  }),
  trace: option(
    z.boolean().default(false),
    'Save a Playwright trace of one page for each cause. A trace holds secrets: every cookie, header and response',
    { group: 'output' },
  ),
  resume: option(z.boolean().default(false), 'Continue the crawl that is saved in the --out folder', {
    group: 'output',
  }),
};
