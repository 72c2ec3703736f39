/** A flag, config or input file is wrong. The message names the cause and the fix. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** The job cannot be done: no browser, no reachable start URL, no room on the disk. The message says what to do next. */
export class RunError extends Error {
  override readonly name = 'RunError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` that Node.js and most libraries put on their errors. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' ? code : undefined;
}
