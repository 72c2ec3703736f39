import picocolors from 'picocolors';

interface Stream {
  isTTY?: boolean;
}

/** Whether lines can be redrawn in place. */
export function isTerminal(stream: Stream, env: NodeJS.ProcessEnv = process.env): boolean {
  return stream.isTTY === true && env.TERM !== 'dumb';
}

export function wantsColour(stream: Stream, env: NodeJS.ProcessEnv = process.env): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR) return !['0', 'false'].includes(env.FORCE_COLOR);
  return isTerminal(stream, env);
}

export function coloursFor(stream: Stream): ReturnType<typeof picocolors.createColors> {
  return picocolors.createColors(wantsColour(stream));
}
