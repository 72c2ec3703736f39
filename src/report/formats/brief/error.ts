/** Why a run exits with 2 or 3. */
export interface BriefError {
  kind: 'input' | 'run' | 'inconclusive';
  exitCode: number;
  message: string;
}

const MAX_ERROR_CHARS = 600;

export function inconclusiveError(why: string | undefined): BriefError | undefined {
  return why === undefined ? undefined : { kind: 'inconclusive', exitCode: 3, message: why.slice(0, MAX_ERROR_CHARS) };
}

/** What `--format brief` prints of a run that has no result. */
export function briefOfError(error: BriefError): string {
  return `${JSON.stringify({ verdict: 'error', error })}\n`;
}
