import { pageUrl } from '../model/url/url.js';
import type { Outcome } from '../model/visit.js';
import { WEB_TOKEN } from './secret-tokens.js';
import { isTelling } from './secret-values.js';

/** Stands for a secret. A URL's path and query keep it as it is. */
export const MASK = '[secret]';

const USER_INFO = /((?:^|\bhttps?:)\/\/)[^\s/?#]*@/gi;
const ORIGIN = /^https?:\/\/[^\s/]*\//;
/** A long text is stored cut short, perhaps in the middle of a secret. Less of one than this gives nothing away. */
const MIN_STUMP_LENGTH = 8;
/** Keeps the pattern small when local storage holds whole documents. No token is longer than a header may be. */
const MAX_SECRET_LENGTH = 8192;
/** A site that renews its cookie with every answer issues thousands, and repeats only the latest. */
const MAX_ISSUED = 32;

/** Takes the user's secrets, and the user info of any URL, out of what a site has said. */
export class Secrets {
  /** The longest first. */
  values: string[] = [];
  private readonly given = new Set<string>();
  /** Apart, so that the tokens which each page gets for itself do not push out the session's. */
  private readonly issued = { session: [] as string[], memory: [] as string[] };
  /** By value, a pattern for how it begins. One for all of each would take a second to compile, at every new token. */
  private heads = new Map<string, RegExp>();
  private anyHead?: RegExp;
  /** The real address of each URL that was masked. It is never stored. */
  private readonly addresses = new Map<string, string>();

  constructor(
    values: string[],
    private readonly startUrls: readonly URL[],
  ) {
    this.add(values);
  }

  add(values: string[]): void {
    for (const value of values) this.given.add(value);
    this.update();
  }

  /** For the tokens that the site hands out during the crawl. */
  addIssued(values: string[], keptIn: 'session' | 'memory' = 'session'): void {
    const latest = [...new Set(values)].filter((value) => isTelling(value) && !this.given.has(value));
    const before = this.issued[keptIn];
    this.issued[keptIn] = [...before.filter((value) => !latest.includes(value)), ...latest].slice(-MAX_ISSUED);
    if (latest.some((value) => !before.includes(value))) this.update();
  }

  areIn({ pathname, search }: URL): boolean {
    const text = pathname + search;
    return this.mayBeIn(text) && patternOf(this.beginningIn(text)).test(text);
  }

  mask(text: string): string {
    const plain = text.includes('@') ? text.replace(USER_INFO, '$1') : text;
    if (!this.mayBeIn(plain)) return plain;
    const values = this.beginningIn(plain);
    const origin = ORIGIN.exec(plain)?.[0] ?? '';
    const masked = origin + withoutStump(plain.slice(origin.length).replace(patternOf(values), MASK), values);
    if (origin && masked !== plain && URL.canParse(plain)) {
      this.addresses.set(pageUrl(new URL(masked)), pageUrl(new URL(plain)));
    }
    return masked;
  }

  /** Changes the outcome in place. Without secrets, few of a large site's millions of links need a closer look. */
  maskOutcome(outcome: Outcome): Outcome {
    this.maskWithin(outcome.visit);
    for (const link of outcome.links) {
      if (this.values.length > 0 || link.url.includes('@') || link.text.includes('@')) this.maskWithin(link);
    }
    return outcome;
  }

  /** The URL to request for a stored one. Undefined if it was masked by an earlier run. */
  addressOf(url: string): string | undefined {
    return this.values.length > 0 && url.includes(MASK) ? this.addresses.get(url) : url;
  }

  /** What is part of a start URL is in every report anyway. */
  private update(): void {
    const isPublic = (value: string) =>
      this.startUrls.some(({ origin, pathname }) => (origin + pathname).includes(value));
    this.values = [...new Set([...this.given, ...this.issued.session, ...this.issued.memory])]
      .filter((value) => value.length <= MAX_SECRET_LENGTH && !isPublic(value))
      .flatMap((value) => [value, ...base64FormsOf(value)])
      .sort((a, b) => b.length - a.length);
    const headOf = (value: string): RegExp =>
      this.heads.get(value) ??
      new RegExp(anySpellingOf(value.slice(0, MIN_STUMP_LENGTH).replace(/[\ud800-\udbff]$/, '')), 'i');
    this.heads = new Map(this.values.map((value) => [value, headOf(value)]));
    this.anyHead = undefined;
  }

  private mayBeIn(text: string): boolean {
    if (this.values.length === 0) return false;
    this.anyHead ??= new RegExp(
      [...new Set(Array.from(this.heads.values(), ({ source }) => source)), WEB_TOKEN].join('|'),
      'i',
    );
    return this.anyHead.test(text);
  }

  private beginningIn(text: string): string[] {
    return this.values.filter((value) => this.heads.get(value)?.test(text));
  }

  private maskWithin(data: object): void {
    const fields = data as Record<string, unknown>;
    for (const key of Array.isArray(data) ? data.keys() : Object.keys(data)) {
      const value = fields[key];
      if (typeof value === 'string') fields[key] = this.mask(value);
      else if (typeof value === 'object' && value !== null) this.maskWithin(value);
    }
  }
}

function patternOf(values: string[]): RegExp {
  return new RegExp([...values.map(anySpellingOf), WEB_TOKEN].join('|'), 'gi');
}

function withoutStump(text: string, values: string[]): string {
  for (const value of values) {
    const start = text.lastIndexOf(value.slice(0, MIN_STUMP_LENGTH));
    if (start >= 0 && value.startsWith(text.slice(start).replace(/…$/, ''))) return text.slice(0, start) + MASK;
  }
  return text;
}

/** On its own, and inside a longer text at each of the three offsets, without the letters that its neighbours share. */
function base64FormsOf(value: string): string[] {
  const forms = (['base64', 'base64url'] as const).flatMap((encoding) => [
    Buffer.from(value).toString(encoding),
    ...[0, 1, 2].map((offset) => {
      const bytes = Buffer.from(' '.repeat(offset) + value);
      return bytes.toString(encoding).slice(Math.ceil((offset * 4) / 3), Math.floor((bytes.length * 4) / 3));
    }),
  ]);
  return [...new Set(forms)];
}

/** Each sign may be as it is, escaped with a backslash, or percent-encoded once or twice. */
function anySpellingOf(value: string): string {
  return value.replace(/[^a-z\d]/giu, (sign) => {
    const encoded = Buffer.from(sign).toString('hex').replace(/../g, '%(?:25)?$&');
    const literal = sign === ' ' ? '[ +]' : sign.replace(/[\\^$.*+?()[\]{}|]/, '\\$&');
    return `(?:${encoded}|\\\\?${literal})`;
  });
}
