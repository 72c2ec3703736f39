import picocolors from 'picocolors';

interface Stream {
  isTTY?: boolean;
  columns?: number;
}

/** Whether lines can be redrawn in place. */
export function isTerminal(stream: Stream, env: NodeJS.ProcessEnv = process.env): boolean {
  return stream.isTTY === true && env.TERM !== 'dumb';
}

/** The width to wrap text at. A pipe has none, unless COLUMNS gives it one. */
export function columnsOf(stream: Stream, env: NodeJS.ProcessEnv = process.env): number | undefined {
  const columns = (stream.isTTY && stream.columns) || Number(env.COLUMNS);
  return columns > 0 ? columns : undefined;
}

export function wantsColour(stream: Stream, env: NodeJS.ProcessEnv = process.env): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR) return !['0', 'false'].includes(env.FORCE_COLOR);
  return isTerminal(stream, env);
}

export function coloursFor(stream: Stream): ReturnType<typeof picocolors.createColors> {
  return picocolors.createColors(wantsColour(stream));
}
