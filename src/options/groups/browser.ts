import * as z from 'zod';
import { option, seconds, text } from '../option.js';

/** How pages are opened. */
export const browserOptions = {
  render: option(z.boolean().default(true), 'Open pages in a browser; --no-render uses HTTP alone', {
    group: 'browser',
  }),
  click: option(
    z.boolean().default(false),
    'Also press buttons, tabs and filters, to find what breaks and the routes behind them',
    { group: 'browser' },
  ),
  consent: option(
    z.enum(['reject', 'accept', 'ignore']).default('reject'),
    'How to answer a consent dialog or page, once for the crawl; reject accepts if it cannot decline',
    { group: 'browser' },
  ),
  navigate: option(
    z.enum(['load', 'auto']).default('load'),
    'Load every page, or save time by moving between routes inside a single-page app',
    { group: 'browser' },
  ),
  screenshots: option(
    z.enum(['broken', 'templates', 'all', 'none']).default('broken'),
    'Which pages get a screenshot; templates adds a small one of each kind of page, for a baseline',
    { group: 'browser' },
  ),
  timeout: option(seconds.default(15), 'How long each page may take to load', { group: 'browser', value: 'SECONDS' }),
  waitFor: option(text.optional(), 'Wait on every page until this CSS selector matches', {
    group: 'browser',
    value: 'SELECTOR',
  }),
  device: option(
    text.optional(),
    'Emulate one of Playwright\'s devices, such as "Pixel 7"; each one given is crawled as a project',
    {
      group: 'browser',
      value: 'NAME',
      repeats: true,
    },
  ),
  locale: option(
    text.refine(isLocale, 'must be a language tag such as "de" or "pt-BR"').optional(),
    "The browser's language and Accept-Language, such as de-DE; each one given is crawled as a project",
    { group: 'browser', value: 'TAG', repeats: true },
  ),
  browser: option(text.optional(), 'The Chromium, Chrome or Edge to use', { group: 'browser', value: 'PATH' }),
};

function isLocale(tag: string): boolean {
  try {
    return new Intl.Locale(tag).language.length <= 3;
  } catch {
    return false;
  }
}
