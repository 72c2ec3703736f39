import { resolve } from 'node:path';
import * as z from 'zod';
import { InputError } from '../errors.js';
import { number } from '../options/cat-crawler.js';
import { check } from '../options/parse.js';
import { flagName } from '../options/schema.js';
import { isRange, withoutBrackets } from './addresses.js';

/** The names under which only this machine can reach a server, as a URL spells them. */
export const LOCAL_NAMES = ['127.0.0.1', 'localhost', '[::1]'];

export const DEFAULTS = { host: '127.0.0.1', port: 8080, data: 'rendercrawl-data', maxRunning: 2, maxQueued: 10 };

export interface ServerSettings {
  host: string;
  port: number;
  data: string;
  maxRunning: number;
  maxQueued: number;
  token?: string;
  /** More names that a request's Host header may carry. */
  publicName: string[];
  /** Present when crawls may reach only public addresses and these ranges. */
  allowedRanges?: string[];
  browser?: string;
}

const whole = (least: number, most: number) => number(z.int().min(least, `must be ${least} or more`).max(most));
const hostName = z.string().refine((text) => urlHostOf(text) !== undefined, 'must be a host name or an IP address');

const flagsSchema = z.object({
  host: hostName.default(DEFAULTS.host),
  port: whole(0, 65_535).default(DEFAULTS.port),
  data: z.string().trim().min(1, 'must not be empty').default(DEFAULTS.data),
  maxRunning: whole(1, 100).default(DEFAULTS.maxRunning),
  maxQueued: whole(0, 10_000).default(DEFAULTS.maxQueued),
  publicName: z.array(hostName).default([]),
  allowPrivate: z.boolean().default(false),
  allowAddress: z.array(z.string().refine(isRange, 'must be an IP address or a range such as 10.0.0.0/8')).default([]),
});

/** `flags` is keyed by flag name, and holds numbers as they were typed. */
export function readSettings(flags: Record<string, unknown>): ServerSettings {
  const values = Object.fromEntries(Object.keys(flagsSchema.shape).map((name) => [name, flags[flagName(name)]]));
  const spell = (path: string) => (path === 'port' ? '--port (or PORT)' : `--${flagName(path.replace(/\[.*/, ''))}`);
  const { allowPrivate, allowAddress, ...given } = check(flagsSchema, { values, spell });
  const isShared = !LOCAL_NAMES.includes(urlHostOf(given.host) as string) || given.publicName.length > 0;
  const isGuarded = !allowPrivate && (isShared || allowAddress.length > 0);
  return {
    ...given,
    host: withoutBrackets(given.host),
    data: resolve(given.data),
    token: tokenOf(flags.token as string | undefined, isShared),
    allowedRanges: isGuarded ? allowAddress : undefined,
  };
}

/** A name or an address as a URL spells it, or undefined if it is neither. */
export function urlHostOf(name: string): string | undefined {
  const url = `http://${name.includes(':') ? `[${withoutBrackets(name)}]` : name}`;
  return /^[^\s/\\?#@*]+$/.test(name) && URL.canParse(url) ? new URL(url).hostname : undefined;
}

function tokenOf(token: string | undefined, isShared: boolean): string | undefined {
  if (token === undefined && !isShared) return undefined;
  if (token && /^[\x21-\x7e]+$/.test(token)) return token;
  const problem =
    token === undefined
      ? 'A server that other machines can reach needs a token.'
      : 'The token must be ASCII, without spaces, and not empty.';
  throw new InputError(`${problem} Set RENDERCRAWL_TOKEN or --token, say to the output of "openssl rand -hex 24".`);
}
