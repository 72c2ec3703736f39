import { Tokenizer, type TokenizerCallbacks } from 'htmlparser2';

/** Members that htmlparser2 declares private. A test compares this tokenizer with the plain one. */
declare class Internals {
  constructor(...args: ConstructorParameters<typeof Tokenizer>);
  cbs: TokenizerCallbacks;
  buffer: string;
  /** Where `buffer` starts in the document. `index` and `sectionStart` count from the document's start. */
  offset: number;
  index: number;
  sectionStart: number;
  stateText(code: number): void;
}

const LESS_THAN = 0x3c;
const AMPERSAND = 0x26;
const LETTER_S = 0x73;
const OPENING = /<span(?: class="[^"]*")?>/y;
const CLOSING = '</span>';
/** Highlighters nest no deeper, and the bound keeps a run of open tags from being scanned over and over. */
const MAX_NESTING = 3;

class Skimming extends (Tokenizer as unknown as typeof Internals) {
  override stateText(): void {
    const { buffer, offset } = this;
    let at = endOfText(buffer, this.index - offset);
    for (let next = this.skipSpans(at); next > at; next = this.skipSpans(at)) at = endOfText(buffer, next);
    // The caller steps past the character that was handled last.
    this.index = offset + Math.min(at, buffer.length - 1);
    if (at < buffer.length) super.stateText(buffer.charCodeAt(at));
  }

  /** If plain text in spans starts here, emits the text and returns where the spans end. Otherwise returns `start`. */
  private skipSpans(start: number): number {
    const { buffer, offset } = this;
    let textStart = start;
    let depth = 0;
    for (; depth < MAX_NESTING && opensSpan(buffer, textStart); depth++) textStart = OPENING.lastIndex;
    if (depth === 0) return start;
    const textEnd = endOfText(buffer, textStart);
    let end = textEnd;
    for (; depth > 0; depth--, end += CLOSING.length) if (!buffer.startsWith(CLOSING, end)) return start;

    if (offset + start > this.sectionStart) this.cbs.ontext(this.sectionStart, offset + start);
    if (textEnd > textStart) this.cbs.ontext(offset + textStart, offset + textEnd);
    this.sectionStart = offset + end;
    return end;
  }
}

/** Reports `<span class="k">text</span>` as its text alone. In highlighted code, most tags are of this kind. */
export const SkimmingTokenizer = Skimming as unknown as typeof Tokenizer;

function opensSpan(buffer: string, at: number): boolean {
  if (at + 1 >= buffer.length || buffer.charCodeAt(at + 1) !== LETTER_S) return false;
  OPENING.lastIndex = at;
  return OPENING.test(buffer);
}

function endOfText(buffer: string, start: number): number {
  for (let at = start; at < buffer.length; at++) {
    const code = buffer.charCodeAt(at);
    if (code === LESS_THAN || code === AMPERSAND) return at;
  }
  return buffer.length;
}
