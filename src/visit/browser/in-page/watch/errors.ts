import type { Render } from '../../../../model/visit.js';
import { Map, now, Set, wrap } from '../natives.js';
import { tidy } from '../read/text.js';
import { nextMoment, watchReveals } from './activity.js';

const MAX_CONSOLE_ERRORS = 20;
/** Routers report a URL that they have no route for as a mere warning. */
const ROUTER_WARNING = /no routes? match|no match found for location/i;

/** With the time at which each was last logged. */
export const consoleErrors = new Map<string, number>();
export const rejectedAssets = new Set<string>();
export const violations = new Map<string, NonNullable<Render['violations']>[number]>();
let firstErrorMoment = Number.POSITIVE_INFINITY;
let lastErrorAt = 0;

export function watchErrors(): void {
  wrap(console, 'error', (proceed, args) => {
    noteLogged(args);
    return proceed();
  });
  wrap(console, 'warn', (proceed, args) => {
    if (typeof args[0] === 'string' && ROUTER_WARNING.test(args[0])) noteLogged(args);
    return proceed();
  });
  addEventListener('unhandledrejection', noteError);
  addEventListener('securitypolicyviolation', noteViolation, true);
  addEventListener(
    'error',
    ({ target }) => {
      if (!(target instanceof Element)) return noteError();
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
  if (lastErrorAt < time) firstErrorMoment = Number.POSITIVE_INFINITY;
}

function noteError(): void {
  lastErrorAt = now();
  if (firstErrorMoment !== Number.POSITIVE_INFINITY) return;
  firstErrorMoment = nextMoment();
  watchReveals();
}

/** Libraries try `eval` only to learn whether they may, and one refused attribute seldom shows. */
function noteViolation({ disposition, effectiveDirective: directive, blockedURI }: SecurityPolicyViolationEvent): void {
  if (disposition !== 'enforce' || !/^(script|style)-src-elem$/.test(directive)) return;
  const url = blockedURI.startsWith('http') ? blockedURI : undefined;
  if (violations.size < MAX_CONSOLE_ERRORS) violations.set(`${directive} ${url}`, { directive, url });
}

function noteLogged(args: unknown[]): void {
  noteError();
  if (consoleErrors.size < MAX_CONSOLE_ERRORS) consoleErrors.set(tidy(args.map(describe).join(' ')), now());
}

function describe(value: unknown): string {
  try {
    const { name, message } = (value ?? {}) as Partial<Error>;
    return typeof message === 'string' ? `${name ?? 'Error'}: ${message}` : String(value);
  } catch {
    return '';
  }
}
