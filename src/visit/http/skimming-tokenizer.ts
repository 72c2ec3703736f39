import { Tokenizer, type TokenizerCallbacks } from 'htmlparser2';
import type { Attributes } from './html-places.js';

/** Members that htmlparser2 declares private. A test compares this tokenizer with the plain one. */
declare class Internals {
  constructor(...args: ConstructorParameters<typeof Tokenizer>);
  cbs: ParserInternals;
  buffer: string;
  /** Where `buffer` starts in the document. `index` and `sectionStart` count from the document's start. */
  offset: number;
  index: number;
  sectionStart: number;
  stateText(code: number): void;
}

interface ParserInternals extends TokenizerCallbacks {
  /** The open elements, from the innermost. */
  stack: string[];
  attribs: Attributes | null;
  emitOpenTag(name: string): void;
  endOpenTag(isImplied: boolean): void;
  popElement(isImplied: boolean): void;
}

const [SPACE, SLASH, LESS_THAN, GREATER_THAN] = [0x20, 0x2f, 0x3c, 0x3e];

/** Common elements that hold ordinary markup, and have the same name inside `<svg>` as outside. */
const TAGS = names(`a p li td tr th div span code em strong b i ul ol dl dt dd pre h1 h2 h3 h4 h5 h6 section table tbody
  thead blockquote cite small sub sup nav label button option figure br img`);
const ATTRIBUTES = names('class href id title role style rel target src alt name type value width height aria-label');

const TEXT = /[^<&]*/y;
/** Matches up to the end of the name. The bound keeps a tag that never ends from being scanned far. */
const PLAIN_TAG = /<[a-z][a-z\d]*(?=(?: [a-z][a-z\d-]*="[^"&]*"){0,20}>)/y;
const STYLED_TEXT =
  /<(span|code|em|strong|b|i)(?: class="[^">]*")?>(?:<span(?: class="[^">]*")?>[^<&]*<\/span>|[^<&]*)<\/\1>/y;

/** Each `take` method handles what starts at a `<` and returns where that ends, or 0 if it is something else. */
class Skimming extends (Tokenizer as unknown as typeof Internals) {
  override stateText(): void {
    const { buffer, offset } = this;
    let at = endOf(TEXT, buffer, this.index - offset);
    while (at + 1 < buffer.length && buffer.charCodeAt(at) === LESS_THAN) {
      const isEndTag = buffer.charCodeAt(at + 1) === SLASH;
      const end = isEndTag ? this.takeEndTag(at) : this.takeStyledText(at) || this.takeStartTag(at);
      if (end === 0) break;
      this.sectionStart = offset + end;
      at = end < buffer.length && buffer.charCodeAt(end) !== LESS_THAN ? endOf(TEXT, buffer, end) : end;
    }
    // The caller steps past the character that was handled last.
    this.index = offset + Math.min(at, buffer.length - 1);
    if (at < buffer.length) super.stateText(buffer.charCodeAt(at));
  }

  private takeStyledText(start: number): number {
    const { buffer, offset } = this;
    const end = endOf(STYLED_TEXT, buffer, start);
    if (end === 0) return 0;
    this.emitTextBefore(start);
    let textStart = buffer.indexOf('>', start) + 1;
    if (buffer.startsWith('<s', textStart)) textStart = buffer.indexOf('>', textStart) + 1;
    this.sectionStart = offset + textStart;
    this.emitTextBefore(buffer.indexOf('<', textStart));
    return end;
  }

  private takeStartTag(start: number): number {
    const { buffer, cbs: parser } = this;
    let at = endOf(PLAIN_TAG, buffer, start);
    const tag = at === 0 ? undefined : TAGS.get(buffer.slice(start + 1, at));
    if (tag === undefined) return 0;
    this.emitTextBefore(start);
    parser.emitOpenTag(tag);
    const attributes = parser.attribs ?? {};
    while (buffer.charCodeAt(at) === SPACE) {
      const equals = buffer.indexOf('=', at);
      const written = buffer.slice(at + 1, equals);
      const name = ATTRIBUTES.get(written) ?? written;
      at = buffer.indexOf('"', equals + 2) + 1;
      if (!Object.hasOwn(attributes, name)) attributes[name] = buffer.slice(equals + 2, at - 1);
    }
    parser.endOpenTag(false);
    return at + 1;
  }

  private takeEndTag(start: number): number {
    const { buffer, cbs: parser } = this;
    const tag = parser.stack[0];
    if (tag === undefined) return 0;
    const last = start + 2 + tag.length;
    if (last >= buffer.length || buffer.charCodeAt(last) !== GREATER_THAN) return 0;
    if (!buffer.startsWith(tag, start + 2)) return 0;
    this.emitTextBefore(start);
    parser.popElement(false);
    return last + 1;
  }

  private emitTextBefore(at: number): void {
    if (this.offset + at > this.sectionStart) this.cbs.ontext(this.sectionStart, this.offset + at);
  }
}

/**
 * Takes plainly written tags in one step, and leaves all else to the plain tokenizer, which goes by the character.
 * It reports `<span class="k">text</span>` and its like as the text alone: in highlighted code, most tags are such.
 * The parser's `startIndex` and `endIndex` are not kept up.
 */
export const SkimmingTokenizer = Skimming as unknown as typeof Tokenizer;

/** Gives one string for all uses of a name, which V8 then compares and looks up without reading it. */
function names(list: string): Map<string, string> {
  return new Map(list.split(/\s+/).map((name) => [name, name]));
}

/** Where a match that starts at `start` ends, or 0. */
function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : 0;
}
