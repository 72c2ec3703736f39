import * as z from 'zod';
import { RULE_IDS } from '../../model/rule-ids.js';
import { option, text } from '../option.js';

const ignoreRule = z
  .strictObject({
    id: text.optional().describe("A finding's id, as the report shows it"),
    rule: z.enum(RULE_IDS).optional(),
    url: text.optional().describe("A pattern for the finding's URL"),
    request: text.optional().describe('A pattern for the request or asset that failed, with or without its method'),
    message: text.optional().describe("Text that the finding's message or cause contains, in any case"),
    cause: text.optional().describe("The finding's whole cause, as the report shows it"),
    project: z
      .union([text, z.array(text)])
      .optional()
      .describe('The projects in which it applies, if not in all'),
    until: z.iso
      .date('must be a date such as "2030-01-31"')
      .nullish()
      .describe('The last day on which the entry applies, in UTC'),
    reason: z.string().nullish().describe('A note for whoever reads the config next'),
  })
  .refine(
    ({ id, rule, url, request, message, cause }) => id ?? rule ?? url ?? request ?? message ?? cause,
    'needs at least one of id, rule, url, request, message and cause',
  );

const expectation = z
  .strictObject({
    path: text.describe('A pattern for the pages that it applies to'),
    selector: z.union([text, z.array(text)]).optional(),
    text: z.union([text, z.array(text)]).optional(),
  })
  .refine(({ selector, text }) => selector ?? text, 'needs a selector or a text');

/** The options that decide the verdict on stored facts, and so can be changed after the crawl. */
export const auditOptions = {
  failOn: option(
    z.enum(['error', 'warning', 'never']).default('error'),
    'Exit with 1 on findings of this severity or worse',
    {
      group: 'output',
    },
  ),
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
