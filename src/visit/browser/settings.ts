import type { Options } from '../../options/schema.js';
import type { Access } from '../access.js';

export interface BrowserSettings {
  options: Pick<
    Options,
    | 'allow'
    | 'browser'
    | 'click'
    | 'consent'
    | 'device'
    | 'external'
    | 'insecure'
    | 'locale'
    | 'timeout'
    | 'userAgent'
    | 'waitFor'
  >;
  access: Access;
  /** Whether the URL belongs to a site that is crawled, and not to a third party. */
  isOwn(url: URL): boolean;
  /** How many tabs to open ahead of need. */
  spareTabs?: number;
  notice?(text: string): void;
}
