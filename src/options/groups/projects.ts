import * as z from 'zod';
import { count, option, text } from '../option.js';
import { accessOptions } from './access.js';
import { browserOptions } from './browser.js';

const project = z.strictObject({
  name: text.regex(/^\P{C}{1,100}$/u, 'must be one short line').describe('What the report and --project call it'),
  device: browserOptions.device,
  locale: browserOptions.locale,
  userAgent: accessOptions.userAgent,
  header: accessOptions.header.unwrap().optional().describe('Headers, in place of those of the top level'),
  basicAuth: accessOptions.basicAuth.nullable(),
  storageState: accessOptions.storageState.nullable(),
  login: accessOptions.login.nullable(),
  sample: z
    .union([count.min(1, 'must be at least 1'), z.literal('all')], 'must be a whole number or "all"')
    .optional()
    .describe('How many pages of each template to open, or "all"'),
});

export const PROJECT_KEYS = Object.keys(project.shape);

/** Who visits the site. */
export const projectOptions = {
  projects: option(
    z
      .array(project)
      .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, 'must not use a name twice')
      .optional(),
    'Kinds of visitor, each with its own device, locale, headers or sign-in. The first gets the whole crawl',
  ),
  project: option(z.array(text).optional(), "Crawl only this one of the config's projects", {
    group: 'browser',
    value: 'NAME',
  }),
};
