import { MAX_TEXT_LENGTH, MAX_URL_LENGTH } from '../../../../model/limits.js';
import type { Exception, Render } from '../../../../model/render.js';
import { Map, now, Set, wrap } from '../natives.js';
import { tidy } from '../read/text.js';
import { nextMoment, watchReveals } from './activity.js';
import { blameHollowAnswer, blameUnparsedAnswer } from './bodies.js';
import { describeObject, describeValue, digestOf, errorsAmong, framesOf } from './error-values.js';

const MAX_CONSOLE_ERRORS = 20;
/** Routers report a URL that they have no route for as a mere warning. */
const ROUTER_WARNING = /no routes? match|no match found for location/i;
const MISSING_VALUE = /TypeError.*\b(null|undefined|is not iterable)\b/;

/** With the time at which each was last logged. */
export const consoleErrors = new Map<string, number>();
/** By their messages. */
export const loggedErrors = new Map<string, Exception>();
/** The class of each thrown object that is no Error, by its description. */
export const thrownObjects = new Map<string, string>();
/** The messages of uncaught exceptions. */
export const thrown = new Set<string>();
/** By the message of what was thrown or logged. */
export const digests = new Map<string, string>();
export const rejectedAssets = new Set<string>();
export const violations = new Map<string, NonNullable<Render['violations']>[number]>();
let firstErrorMoment = Number.POSITIVE_INFINITY;
let lastErrorAt = 0;

export function watchErrors(): void {
  wrap(console, 'error', (proceed, args) => {
    noteLogged(args);
    errorsAmong(args).forEach(noteLoggedError);
    return proceed();
  });
  wrap(console, 'warn', (proceed, args) => {
    if (typeof args[0] === 'string' && ROUTER_WARNING.test(args[0])) noteLogged(args);
    return proceed();
  });
  addEventListener('unhandledrejection', ({ reason }) => noteThrown(reason));
  addEventListener('securitypolicyviolation', noteViolation, true);
  addEventListener(
    'error',
    ({ target, error }) => {
      if (!(target instanceof Element)) return noteThrown(error);
      const { currentSrc, src, href } = target as HTMLImageElement & HTMLLinkElement;
      const url = currentSrc || src || href;
      if (typeof url === 'string') rejectedAssets.add(url);
    },
    true,
  );
}

export function hasErred(): boolean {
  return firstErrorMoment !== Number.POSITIVE_INFINITY || rejectedAssets.size > 0;
}

export function cameAfterError(moment: number): boolean {
  return moment >= firstErrorMoment;
}

export function forgetErrorsBefore(time: number): void {
  for (const [text, loggedAt] of consoleErrors) if (loggedAt < time) consoleErrors.delete(text);
  for (const [text, { atMs = 0 }] of loggedErrors) if (atMs < time) loggedErrors.delete(text);
  if (lastErrorAt < time) firstErrorMoment = Number.POSITIVE_INFINITY;
}

function noteError(text: string): void {
  if (MISSING_VALUE.test(text)) blameHollowAnswer();
  blameUnparsedAnswer(text);
  lastErrorAt = now();
  if (firstErrorMoment !== Number.POSITIVE_INFINITY) return;
  firstErrorMoment = nextMoment();
  watchReveals();
}

/** Libraries try `eval` only to learn whether they may, and one refused attribute seldom shows. */
function noteViolation({ disposition, effectiveDirective: directive, blockedURI }: SecurityPolicyViolationEvent): void {
  const isCode = /^(script|style)-src-elem$/.test(directive);
  if (disposition !== 'enforce' || !(isCode || /^(frame|object|media|connect)-src$/.test(directive))) return;
  // Of `data:` and `blob:` addresses only the scheme is told.
  const url = blockedURI.startsWith('http') || !isCode ? blockedURI.slice(0, MAX_URL_LENGTH) : undefined;
  if (url === '') return;
  if (violations.size < MAX_CONSOLE_ERRORS) violations.set(`${directive} ${url}`, { directive, url });
}

function noteThrown(error: unknown): void {
  const object = describeObject(error);
  const text = object?.message ?? describeValue(error).slice(0, MAX_TEXT_LENGTH);
  if (object && thrownObjects.size < MAX_CONSOLE_ERRORS) thrownObjects.set(text, object.type);
  noteError(text);
  noteDigest(text, error);
  if (thrown.size < MAX_CONSOLE_ERRORS) thrown.add(text);
}

function noteLoggedError(error: Error): void {
  const message = describeValue(error).slice(0, MAX_TEXT_LENGTH);
  if (loggedErrors.size >= MAX_CONSOLE_ERRORS && !loggedErrors.has(message)) return;
  noteDigest(message, error);
  loggedErrors.set(message, {
    message,
    stack: loggedErrors.get(message)?.stack ?? framesOf(error),
    atMs: Math.ceil(now()),
  });
}

function noteDigest(message: string, error: unknown): void {
  const digest = digestOf(error);
  if (digest && digests.size < MAX_CONSOLE_ERRORS) digests.set(message, digest);
}

function noteLogged(args: unknown[]): void {
  const text = tidy(args.map(describeValue).join(' '));
  noteError(text);
  if (consoleErrors.size < MAX_CONSOLE_ERRORS) consoleErrors.set(text, now());
}
