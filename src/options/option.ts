import * as z from 'zod';

/** How an option appears on the command line. Options without it belong in the config file. */
export interface FlagInfo {
  group: 'scope' | 'server' | 'browser' | 'pace' | 'access' | 'workers' | 'output';
  /** The name of its value in the help text. */
  value?: string;
  char?: 'H';
  /** The flag may be given several times, though the option has one value. */
  repeats?: boolean;
  /** Never stored or printed. */
  secret?: boolean;
}

export const flagInfo = z.registry<FlagInfo>();

export function option<Schema extends z.ZodType>(schema: Schema, help: string, flag?: FlagInfo): Schema {
  const described = schema.describe(help);
  if (flag) flagInfo.add(described as z.ZodType, flag);
  return described;
}

export const text = z.string().trim().min(1, 'must not be empty');
export const texts = z.array(text).default([]);
export const count = z.int('must be a whole number');
/** Timers overflow at about 24 days. */
export const seconds = z.number().positive('must be above 0').max(2_000_000);
