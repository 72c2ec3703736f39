import * as z from 'zod';
import { option, text } from '../option.js';

/** Where the results go. */
export const outputOptions = {
  out: option(text.default('rendercrawl-report'), 'The folder for the report, the screenshots and the saved crawl', {
    group: 'output',
    value: 'DIR',
  }),
  resume: option(z.boolean().default(false), 'Continue the crawl that is saved in the --out folder', {
    group: 'output',
  }),
};
