// Each limit sits well above what real sites bring. docs/limits.md says what happens past each.

/** The single-page HTML standard, among the largest real pages, is about 15 MB. */
export const MAX_PAGE_BYTES = 32 * 1024 * 1024;
/** The full index of the Python documentation has about 17,000. */
export const MAX_LINKS_PER_PAGE = 50_000;
export const MAX_IDS_PER_PAGE = 100_000;
export const MAX_REQUESTS_PER_PAGE = 500;
/** Common servers refuse a request line beyond 8 KiB. */
export const MAX_URL_LENGTH = 8192;
/** Where browsers give up. */
export const MAX_REDIRECTS = 20;
/** The protocol allows one index above the sitemaps; real sites nest one or two more. */
export const MAX_SITEMAP_NESTING = 5;
export const MAX_SCREENSHOT_HEIGHT_PX = 2400;
/** Titles, link texts and messages are cut to this many characters. */
export const MAX_TEXT_LENGTH = 300;
