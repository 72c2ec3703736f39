import * as z from 'zod';
import { option, text, texts } from '../option.js';

/** How the crawl gets in, and through what. */
export const accessOptions = {
  header: option(
    z
      .array(text.regex(/^[\w!#$%&'*+.^`|~-]+\s*:[\t\x20-\x7e]*$/, 'must look like "Name: value", in ASCII'))
      .default([]),
    'Send this header, to the crawled origins only',
    { group: 'access', value: '"NAME: VALUE"', char: 'H', secret: true },
  ),
  basicAuth: option(
    z.string().regex(/:/, 'must look like user:password').optional(),
    'HTTP basic credentials for the crawled origins only',
    { group: 'access', value: 'USER:PASSWORD', secret: true },
  ),
  storageState: option(text.optional(), "Cookies and local storage, as saved by Playwright's storageState()", {
    group: 'access',
    value: 'FILE',
    secret: true,
  }),
  login: option(
    text.optional(),
    'A module that signs in with a Playwright page, before the crawl and when the session is lost',
    {
      group: 'access',
      value: 'FILE',
      secret: true,
    },
  ),
  block: option(texts, 'Keep pages from requesting this path prefix, glob or host; "analytics" names known trackers', {
    group: 'access',
    value: 'PATTERN',
  }),
  allow: option(texts, 'Request URLs that match this path prefix or glob, even if they look as if they change data', {
    group: 'access',
    value: 'PATTERN',
  }),
  userAgent: option(text.regex(/^[\x20-\x7e]+$/, 'must be ASCII').optional(), 'The User-Agent header', {
    group: 'access',
    value: 'TEXT',
  }),
  proxy: option(
    z
      .url({ protocol: /^(https?|socks5h?)$/, error: 'must look like http://host:port or socks5://host:port' })
      .optional(),
    'Send every request through this HTTP or SOCKS5 proxy, in place of HTTP_PROXY and HTTPS_PROXY',
    { group: 'access', value: 'URL', secret: true },
  ),
  caCert: option(
    text.optional(),
    'Also trust the certificate authorities in this file, like those of NODE_EXTRA_CA_CERTS',
    {
      group: 'access',
      value: 'FILE',
    },
  ),
  insecure: option(z.boolean().default(false), 'Accept invalid TLS certificates', { group: 'access' }),
};
