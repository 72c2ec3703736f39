// Cat Crawler's settings, as its API and its preset files spell them. This file also runs in a browser.
import * as z from 'zod';
import { auditOptions } from './groups/audit.js';
import { text } from './option.js';
import type { OptionsInput } from './schema.js';

/** A form saves a number as the text that was typed. */
export function number(schema: z.ZodNumber) {
  return z.preprocess(
    (value) => (typeof value === 'string' && /^\s*\d+\s*$/.test(value) ? Number(value) : value),
    schema,
  );
}

const count = z.int('must be a whole number').min(1, 'must be at least 1');
const pageLimit = z.int('must be a whole number').min(0, 'must be 0 or more');

export const catSettingsSchema = z
  .strictObject({
    excludePaths: z.union([z.string(), z.array(z.string())], 'must be lines of text, or a list'),
    pathLimits: z.array(z.object({ path: z.string(), maxPages: number(pageLimit) })),
    maxPages: number(count),
    concurrency: number(count.max(1000)),
    timeoutMs: number(count.max(2_000_000_000)),
    includeQuery: z.boolean(),
    ignoreJobPages: z.boolean(),
    sameHostOnly: z.boolean(),
    scopeToStartPath: z.boolean(),
    brokenLinkCheck: z.boolean(),
    parameterAudit: z.boolean(),
    patternMatchFilter: z.string(),
    /** What preset files call `patternMatchFilter`. */
    urlMatchPattern: z.string(),
    /** The rest are ours alone. */
    render: z.boolean(),
    click: z.boolean(),
    ignoreRobots: z.boolean(),
    insecure: z.boolean(),
    rateLimit: z.number('must be a number').positive('must be above 0'),
    device: text,
    block: z.array(text),
    allow: z.array(text),
    ignore: auditOptions.ignore.unwrap(),
  })
  .partial();

/** A file of presets. Each one's settings are checked when it is chosen. */
export const presetFileSchema = z.array(z.object({ name: z.string(), settings: z.record(z.string(), z.unknown()) }));

export type CatSettings = z.output<typeof catSettingsSchema>;

/** Leaves undefined what the settings do not mention. No setting can name a file, a browser or a command. */
export function optionsFromSettings(settings: CatSettings): OptionsInput {
  const { excludePaths, pathLimits, timeoutMs, brokenLinkCheck } = settings;
  const { render, click, ignoreRobots, insecure, rateLimit, device, block, allow, ignore } = settings;
  return {
    exclude: excludePaths === undefined ? undefined : linesOf(excludePaths),
    pathLimit: pathLimits?.filter(({ path }) => path.trim()).map(({ path, maxPages }) => `${path.trim()}=${maxPages}`),
    maxPages: settings.maxPages,
    concurrency: settings.concurrency,
    timeout: timeoutMs === undefined ? undefined : timeoutMs / 1000,
    query: settings.includeQuery,
    ignoreJobPages: settings.ignoreJobPages,
    scope: scopeOf(settings),
    external: brokenLinkCheck === undefined ? undefined : brokenLinkCheck ? 'check' : 'skip',
    parameterAudit: settings.parameterAudit,
    patternFilter: (settings.patternMatchFilter ?? settings.urlMatchPattern)?.trim() || undefined,
    ...{ render, click, ignoreRobots, insecure, rateLimit, device, block, allow, ignore },
  };
}

function linesOf(paths: string | string[]): string[] {
  const lines = [paths].flat().flatMap((text) => text.split(/[\r\n]+/));
  return lines.map((line) => line.trim()).filter(Boolean);
}

function scopeOf({ scopeToStartPath, sameHostOnly }: CatSettings): OptionsInput['scope'] {
  if (scopeToStartPath) return 'path';
  if (sameHostOnly === false) return 'domain';
  return scopeToStartPath === false ? 'host' : undefined;
}
