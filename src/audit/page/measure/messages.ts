import type { Block } from '../../../model/view.js';
import { remembered } from '../../../util/remembered.js';
import { isDiagnostic, saysAdvice, saysFailure, saysNotFound } from './phrases.js';

export interface Message {
  block: Block;
  /** `marked` has no known wording, only the look of an error. `advice` merely goes with a message. */
  kind: (typeof KINDS)[number];
}

const KINDS = ['not-found', 'failure', 'diagnostic', 'marked', 'advice'] as const;

/** These name a failure, and do not report one. */
const MENTIONS: ReadonlySet<Block['role']> = new Set(['link', 'button', 'quote'] as const);

/** The blocks of about a thousand long pages. */
const MAX_REMEMBERED = 50_000;
/** A page is judged several times, and pages share texts. Matching the phrases is most of what judging costs. */
const rememberedKindOf = remembered(kindOf, MAX_REMEMBERED, ({ role, alarm, text }) => `${role} ${alarm} ${text}`);

export function messagesIn(blocks: Block[]): Message[] {
  const messages = blocks.flatMap((block) => {
    const kind = rememberedKindOf(block);
    return kind ? [{ block, kind }] : [];
  });
  return messages.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
}

export function isWorded({ kind }: Message): boolean {
  return KINDS.indexOf(kind) < KINDS.indexOf('marked');
}

function kindOf({ text, role, alarm }: Block): Message['kind'] | undefined {
  if (MENTIONS.has(role) || (role === 'cell' && !alarm && !saysFailure(text))) return undefined;
  if (isDiagnostic(text)) return 'diagnostic';
  if (role === 'code') return undefined;
  if (saysNotFound(text)) return 'not-found';
  if (saysFailure(text) || (role === 'heading' && /^5\d\d$/.test(text))) return 'failure';
  if (alarm && /\p{L}{2}/u.test(text)) return 'marked';
  return saysAdvice(text) ? 'advice' : undefined;
}
