import * as z from 'zod';
import { accessOptions } from './groups/access.js';
import { auditOptions } from './groups/audit.js';
import { browserOptions } from './groups/browser.js';
import { outputOptions } from './groups/output.js';
import { paceOptions } from './groups/pace.js';
import { projectOptions } from './groups/projects.js';
import { scopeOptions } from './groups/scope.js';
import { workerOptions } from './groups/worker.js';
import { type FlagInfo, flagInfo } from './option.js';

export type { FlagInfo };

/** Every option, its default and its help. Flags, variables, the config file and the API all derive from it. */
export const optionsSchema = z.strictObject({
  ...scopeOptions,
  ...browserOptions,
  ...projectOptions,
  ...paceOptions,
  ...accessOptions,
  ...workerOptions,
  ...outputOptions,
  ...auditOptions,
});

export const auditSchema = z.object(auditOptions);

export type Options = z.output<typeof optionsSchema>;
export type OptionsInput = z.input<typeof optionsSchema>;
export type AuditOptions = z.output<typeof auditSchema>;
export type OptionName = keyof Options;

export const OPTION_NAMES = Object.keys(optionsSchema.shape) as OptionName[];

export function flagOf(name: OptionName): FlagInfo | undefined {
  return flagInfo.get(optionsSchema.shape[name]);
}

/** `maxPages` is `max-pages` on the command line. */
export function flagName(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** What may be stored with a crawl. */
export function withoutSecrets(options: Options): Record<string, unknown> {
  const isSecret = (name: string) => name === 'projects' || flagOf(name as OptionName)?.secret;
  return Object.fromEntries(Object.entries(options).filter(([name]) => !isSecret(name)));
}
