import { RULE_IDS } from '../../../model/rule-ids.js';
import type { ApiOptions } from '../../../server/api.js';
import type { Draft, Problems } from './draft.js';

/** What signs in. It is kept in memory alone: never in the draft, which is stored, and never in a preset. */
export interface SignIn {
  header: string;
  basicAuth: string;
  /** The text of a storage state. */
  session: string;
}

export const NO_SIGN_IN: SignIn = { header: '', basicAuth: '', session: '' };

/** The options that a preset has no place for. The server judges what is not judged here. */
export function advancedOptions(draft: Draft, signIn: SignIn): { options: ApiOptions; problems: Problems } {
  const problems: Problems = {};
  const session = signIn.session.trim() === '' ? undefined : objectIn(signIn.session);
  if (session === null) problems.session = 'It must be the whole text of the file, from { to }.';
  const ignore = linesOf(draft.ignore)?.map((line) => {
    const [first = '', ...rest] = line.split(/\s+/);
    const rule = RULE_IDS.find((id) => id === first);
    const [url, ...more] = rule ? rest : [first, ...rest];
    if (more.length > 0 || (url !== undefined && !/^(\/|\*|https?:)/.test(url))) {
      problems.ignore ??= `"${line}" must be a rule such as broken-link, a path such as /old, or both.`;
    }
    return { rule, url };
  });
  const options: ApiOptions = {
    header: linesOf(signIn.header),
    basicAuth: signIn.basicAuth || undefined,
    session: session ?? undefined,
    device: draft.device.trim() || undefined,
    block: linesOf(draft.block),
    allow: linesOf(draft.allow),
    ignore,
  };
  return { options, problems };
}

/** The same fields as an earlier crawl had them, as far as the form can spell them. */
export function advancedDraftOf({ device, block = [], allow = [], ignore = [] }: ApiOptions): Partial<Draft> {
  const spellable = ignore.filter(
    ({ id, request, message, cause, until }) => !(id ?? request ?? message ?? cause ?? until),
  );
  return {
    device,
    block: [block].flat().join('\n'),
    allow: [allow].flat().join('\n'),
    ignore: spellable.map(({ rule = '', url = '' }) => `${rule} ${url}`.trim()).join('\n'),
  };
}

function linesOf(text: string): string[] | undefined {
  return text.match(/\S.*/g)?.map((line) => line.trim());
}

function objectIn(text: string): Record<string, unknown> | null {
  try {
    return text.trim().startsWith('{') ? JSON.parse(text.trim()) : null;
  } catch {
    return null;
  }
}
