import type { Audited } from '../audit/audited.js';
import { InputError, messageOf, RunError } from '../errors.js';
import { type FailOn, failsGate, verdictOf } from '../model/gate.js';
import type { Finding } from '../model/report.js';
import { printable } from '../text/printable.js';
import { wrap } from '../text/wrap.js';
import { writeBriefError } from './brief-error.js';
import { forLog } from './github-actions.js';
import { coloursFor, columnsOf } from './terminal.js';

export const EXIT = { passed: 0, findings: 1, badInput: 2, couldNotRun: 3, interrupted: 130 } as const;

export function verdictCode(findings: Finding[], failOn: FailOn): number {
  return findings.some((finding) => failsGate(finding, failOn)) ? EXIT.findings : EXIT.passed;
}

export function reportCode({ report, options }: Audited): number {
  const verdict = verdictOf(report, options.failOn);
  return verdict === 'failed' ? EXIT.findings : verdict === 'inconclusive' ? EXIT.couldNotRun : EXIT.passed;
}

/** Prints why the run ended and returns the exit code. A crash never gives 1, which a pipeline reads as a verdict. */
export function explainFailure(error: unknown, argv: string[] = []): number {
  const message = error instanceof InputError || error instanceof RunError ? error.message : describeCrash(error);
  const lines = withoutUserInfo(message).split('\n').map(printable);
  const label = coloursFor(process.stderr).red('Error:');
  const indent = 'Error: '.length;
  const labelled = lines.map((line, index) => (index === 0 ? `${label} ` : ' '.repeat(indent)) + line);
  process.stderr.write(forLog(`${labelled.map((line) => wrap(line, columnsOf(process.stderr), indent)).join('\n')}\n`));
  const isInput = error instanceof InputError;
  const exitCode = isInput ? EXIT.badInput : EXIT.couldNotRun;
  writeBriefError(argv, { kind: isInput ? 'input' : 'run', exitCode, message: lines.join('\n') });
  return exitCode;
}

function describeCrash(error: unknown): string {
  if (process.env.RENDERCRAWL_DEBUG && error instanceof Error && error.stack) return error.stack;
  return `rendercrawl stopped unexpectedly: ${messageOf(error)}\nRun it again with RENDERCRAWL_DEBUG=1 to see where.`;
}

export function withoutUserInfo(text: string): string {
  return text.replace(/(:\/\/)[^\s/]*@/g, '$1');
}

/** Exits as soon as both streams have drained, without waiting for idle sockets or timers. */
export async function exitWith(code: number): Promise<never> {
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
  process.exit(code);
}
