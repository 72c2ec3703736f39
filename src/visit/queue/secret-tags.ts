import { createHmac } from 'node:crypto';
import { MASK, type Secrets } from '../secrets.js';

const TAG = /~tagged-[\da-f]{16}~/g;

/**
 * Keeps a secret out of Redis when the site repeats it. In a text it is masked, as it would be in the report. In a URL,
 * which may have to be requested, it becomes a tag that only a process with the same secret can turn back.
 */
export class SecretTags {
  /** By tag, the longest first. */
  private readonly spellings = new Map<string, string>();

  constructor(
    private readonly secrets: Secrets,
    crawl: string,
  ) {
    for (const value of secrets.values) {
      const encoded = encodeURIComponent(value);
      for (const spelling of [encodeURIComponent(encoded), encoded, value]) {
        const digest = createHmac('sha256', crawl).update(spelling).digest('hex');
        this.spellings.set(`~tagged-${digest.slice(0, 16)}~`, spelling);
      }
    }
  }

  hide(text: string): string {
    if (this.secrets.values.length === 0) return text;
    let tagged = text;
    if (text.startsWith('http'))
      for (const [tag, spelling] of this.spellings) tagged = tagged.replaceAll(spelling, tag);
    return this.secrets.mask(tagged);
  }

  stringify(message: object): string {
    const hide = (key: string, value: unknown) =>
      typeof value === 'string' && key !== 'screenshot' ? this.hide(value) : value;
    return JSON.stringify(message, this.secrets.values.length > 0 ? hide : undefined);
  }

  /** Undefined if the URL holds a secret that this process does not have. */
  showUrl(url: string): string | undefined {
    const shown = url.replace(TAG, (tag) => this.spellings.get(tag) ?? tag);
    return shown.search(TAG) < 0 ? shown : undefined;
  }

  /** Undoes `stringify`, but for the masks. A secret that only the sender has is masked too. */
  showJson(json: string): string {
    return json.replace(TAG, (tag) => JSON.stringify(this.spellings.get(tag) ?? MASK).slice(1, -1));
  }
}
