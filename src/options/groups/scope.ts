import * as z from 'zod';
import { durationMs } from '../../text/duration.js';
import { count, option, seconds, text, texts } from '../option.js';

function isWebUrl(text: string): boolean {
  return /^https?:\/\/[^/@]+(\/|$)/i.test(text) && URL.canParse(text);
}

function isSiteUrl(text: string): boolean {
  return isWebUrl(/^[\w-]+(\.[\w-]+)+(:\d+)?(\/|$)/.test(text) ? `https://${text}` : text);
}

function isApiProxy(text: string): boolean {
  return /^\/[^=?#]*=/.test(text) && isWebUrl(text.slice(text.indexOf('=') + 1).trim());
}

/** Where a crawl starts, and how far it goes. */
export const scopeOptions = {
  urls: option(texts, 'Start URLs, or one build directory'),
  urlsFrom: option(text.optional(), 'More start URLs, from a list or a CSV file', { group: 'scope', value: 'FILE' }),
  spa: option(z.boolean().default(false), 'Serve index.html for paths that the build directory lacks', {
    group: 'scope',
  }),
  siteUrl: option(
    text.refine(isSiteUrl, 'must be a web address such as https://example.com/shop/').optional(),
    'The public address. Links, sitemaps and canonicals that use it are checked against the build or preview',
    { group: 'scope', value: 'URL' },
  ),
  basePath: option(
    text
      .regex(/^(?!(.*\/)?\.\.(\/|$))[^:?#\\]*$/, 'must be a path such as /shop/; a whole URL goes in --site-url')
      .optional(),
    'The path that the build or preview is served below',
    { group: 'scope', value: 'PATH' },
  ),
  apiProxy: option(
    z.array(text.refine(isApiProxy, 'must look like /api=http://localhost:4000, without a password')).default([]),
    "Forward a build directory's requests below this path to a backend",
    { group: 'scope', value: 'PATH=URL' },
  ),
  unlinked: option(z.boolean().default(false), "Also crawl the build directory's HTML files that nothing links to", {
    group: 'scope',
  }),
  startCommand: option(text.optional(), 'Start the server with this shell command, and stop it afterwards', {
    group: 'server',
    value: 'COMMAND',
    secret: true,
  }),
  startTimeout: option(seconds.default(120), 'How long to wait for the server of --start-command', {
    group: 'server',
    value: 'SECONDS',
  }),

  scope: option(
    z.enum(['path', 'host', 'domain']).default('path'),
    'Open pages below the start path, on its host, or on its subdomains too. Other links get a status check',
    { group: 'scope' },
  ),
  include: option(texts, 'Crawl only pages that match this path prefix or glob', { group: 'scope', value: 'PATTERN' }),
  exclude: option(texts, 'Never visit or check URLs that match this path prefix or glob', {
    group: 'scope',
    value: 'PATTERN',
  }),
  pathLimit: option(
    z.array(text.regex(/^.+=\s*\d+$/, 'must look like /job=5')).default([]),
    'Crawl at most N pages below a path, counted across language prefixes',
    { group: 'scope', value: 'PATH=N' },
  ),
  maxPages: option(count.min(1, 'must be at least 1').default(10_000), 'Crawl at most this many pages', {
    group: 'scope',
    value: 'N',
  }),
  sample: option(
    count.min(1, 'must be at least 1').optional(),
    'Open at most this many pages of each URL template, such as /products/:id',
    { group: 'scope', value: 'N' },
  ),
  maxDepth: option(count.min(0, 'must be 0 or more').optional(), 'Follow at most this many links from a start URL', {
    group: 'scope',
    value: 'N',
  }),
  maxTime: option(seconds.optional(), 'Stop after this long and report what was found', {
    group: 'scope',
    value: 'SECONDS',
  }),
  maxErrors: option(
    count.min(0, 'must be 0 or more').optional(),
    'Open no more pages once this many errors are confirmed; 0 means never',
    {
      group: 'scope',
      value: 'N',
    },
  ),
  ignoreJobPages: option(z.boolean().default(true), 'Skip the pages below /jobs, /careers and /vacancies', {
    group: 'scope',
  }),
  query: option(
    z.boolean().default(true),
    'Treat URLs that differ in their query as different pages, tracking parameters aside',
    {
      group: 'scope',
    },
  ),
  sitemap: option(z.boolean().default(true), 'Also crawl the pages that sitemaps list', { group: 'scope' }),
  external: option(
    z.enum(['check', 'skip', 'block']).default('check'),
    'What to do with links to other sites; block also keeps the browser from contacting them',
    { group: 'scope' },
  ),
  externalCache: option(
    text.refine((given) => durationMs(given) !== undefined, 'must be a time such as 30m, 12h or 7d').optional(),
    'Remember for this long which links to other sites worked, such as 12h or 7d',
    { group: 'scope', value: 'TIME' },
  ),
  externalCacheFile: option(text.default('.rendercrawl/external-links.json'), 'The file for --external-cache', {
    group: 'scope',
    value: 'FILE',
  }),
  parameterAudit: option(z.boolean().default(false), 'Try common query parameters on a sample of each URL template', {
    group: 'scope',
  }),
};
