import type { ApiOptions } from '../../../server/api.js';
import { linesOf, type Problems } from './draft.js';

/** What signs in. It is kept in memory alone: never in the draft, which is stored, and never in a preset. */
export interface SignIn {
  header: string;
  basicAuth: string;
  /** The text of a storage state. */
  session: string;
}

export const NO_SIGN_IN: SignIn = { header: '', basicAuth: '', session: '' };

/** The server judges what is not judged here. */
export function signInOptions(signIn: SignIn): { options: ApiOptions; problems: Problems } {
  const session = signIn.session.trim() === '' ? undefined : objectIn(signIn.session);
  return {
    options: {
      header: linesOf(signIn.header),
      basicAuth: signIn.basicAuth || undefined,
      session: session ?? undefined,
    },
    problems: session === null ? { session: 'It must be the whole text of the file, from { to }.' } : {},
  };
}

function objectIn(text: string): Record<string, unknown> | null {
  try {
    return text.trim().startsWith('{') ? JSON.parse(text.trim()) : null;
  } catch {
    return null;
  }
}
