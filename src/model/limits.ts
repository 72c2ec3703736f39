// Each limit sits well above what real sites bring. docs/limits.md says what happens past each.

/** The single-page HTML standard, among the largest real pages, is about 15 MB. */
export const MAX_PAGE_BYTES = 32 * 1024 * 1024;
/** Pages that never close a tag get a few thousand deep. Without a browser, each tag costs more the deeper it lies. */
export const MAX_HTML_DEPTH = 10_000;
/** The full index of the Python documentation has about 17,000. */
export const MAX_LINKS_PER_PAGE = 50_000;
export const MAX_IDS_PER_PAGE = 100_000;
export const MAX_REQUESTS_PER_PAGE = 500;
/** Common servers refuse a request line beyond 8 KiB. */
export const MAX_URL_LENGTH = 8192;
/** Chromium's limit; Node's default of 16 KiB fails on sites with long security policies. */
export const MAX_HEADER_BYTES = 256 * 1024;
/** Where browsers give up. */
export const MAX_REDIRECTS = 20;
/** The protocol allows one index above the sitemaps; real sites nest one or two more. */
export const MAX_SITEMAP_NESTING = 5;
/** Twice what the protocol allows, unpacked. */
export const MAX_SITEMAP_BYTES = 100 * 1024 * 1024;
/** In one file: five times what the protocol allows. */
export const MAX_SITEMAP_URLS = 250_000;
/** As many as the protocol lets one index list. */
export const MAX_SITEMAP_FILES = 50_000;
/** RFC 9309 asks for at least 500 KiB. */
export const MAX_ROBOTS_BYTES = 1024 * 1024;
/** Room for a spreadsheet of several hundred thousand pages. */
export const MAX_INPUT_FILE_BYTES = 128 * 1024 * 1024;
/** Room for some ten thousand settings. Parsing YAML takes a hundred times the file's size in memory. */
export const MAX_YAML_BYTES = 1024 * 1024;
/** Three screenfuls. */
export const MAX_SCREENSHOT_HEIGHT_PX = 2400;
/** Titles, link texts and messages are cut to this many characters. */
export const MAX_TEXT_LENGTH = 300;
/** About fifteen frames of a bundled script. */
export const MAX_STACK_LENGTH = 2000;
/** For a source map, and for a script that is read to find its map. */
export const MAX_SOURCE_MAP_BYTES = 32 * 1024 * 1024;
/** Decoded, a source map's mappings take up to forty times their size. This is enough for a bundle of 10 MB. */
export const MAX_MAPPINGS_LENGTH = 12_000_000;
