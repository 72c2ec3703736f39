import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Parser } from 'htmlparser2';
import { codeOf, messageOf } from '../../errors.js';
import { MAX_SITEMAP_BYTES, MAX_SITEMAP_URLS, MAX_URL_LENGTH } from '../../model/limits.js';
import { charsetOf, unicodeEncodingOf, xmlEncodingOf } from '../../text/decode.js';
import { plural } from '../../text/plural.js';
import { type Peeked, peek, pour } from '../../text/stream.js';

export interface SitemapFile {
  pages: string[];
  sitemaps: string[];
  /** False for anything else that a server answers with, such as an app's HTML. */
  isSitemap: boolean;
  /** Entries that are no http(s) URL. */
  invalid: number;
  /** Why the rest was not read. */
  cutShort?: string;
}

interface Reader {
  write(text: string): void;
  end(): void;
}

type Add = (list: 'pages' | 'sitemaps', text: string) => void;

/** Enough to find the declaration, and for most files the first character beyond ASCII. */
const SNIFFED_BYTES = 64 * 1024;
/** Sitemaps nest four deep; the parser slows down with depth. */
const MAX_XML_DEPTH = 200;
const ROOTS = new Set(['urlset', 'sitemapindex', 'rss', 'rdf', 'feed']);

/** Reads a sitemap, an index, a feed or a text list, packed or not. What came before a fault is kept. */
export async function parseSitemap(
  body: AsyncIterable<Uint8Array>,
  { url, contentType }: { url: string; contentType?: string },
): Promise<SitemapFile> {
  const file: SitemapFile = { pages: [], sitemaps: [], isSitemap: false, invalid: 0 };
  const add: Add = (list, text) => {
    const href = resolveEntry(text.trim(), url);
    if (href === undefined) file.invalid++;
    else if (file[list].length < MAX_SITEMAP_URLS) file[list].push(href);
    else file.cutShort = `it lists more than ${plural(MAX_SITEMAP_URLS, 'URL')}`;
  };
  let reader: Reader | undefined;
  function write(text: string): boolean {
    const first = reader ? undefined : /\S/.exec(text)?.[0];
    if (first) reader = first === '<' ? xmlReader(file, add) : textReader(file, add);
    reader?.write(text);
    return file.cutShort === undefined;
  }

  try {
    const { head, stream } = await unpack(body);
    const limits = { encoding: encodingOf(head, contentType), maxBytes: MAX_SITEMAP_BYTES };
    if (await pour(stream, limits, write)) reader?.end();
    else file.cutShort = `it is larger than ${MAX_SITEMAP_BYTES / 2 ** 20} MiB unpacked`;
  } catch (error) {
    const isPacking = codeOf(error)?.startsWith('Z_');
    file.cutShort = isPacking ? 'its gzip data is damaged' : `its download failed (${messageOf(error)})`;
  }
  return file;
}

/** Names and types are often wrong about gzip, so the first bytes decide. */
async function unpack(body: AsyncIterable<Uint8Array>): Promise<Peeked> {
  const isEnough = (head: Buffer): boolean => head.length >= SNIFFED_BYTES;
  const { head, stream } = await peek(body, (bytes) => bytes.length >= 2);
  const isPacked = head[0] === 0x1f && head[1] === 0x8b;
  return peek(isPacked ? pipeline(stream, createGunzip(), () => {}) : stream, isEnough);
}

/** Labels are often wrong too, and text that mostly reads as UTF-8 beyond ASCII is hardly ever anything else. */
function encodingOf(head: Buffer, contentType: string | undefined): string {
  const marked = unicodeEncodingOf(head);
  if (marked) return marked;
  const beyondAscii = head.toString('utf8', 0, SNIFFED_BYTES).replace(/\p{ASCII}+/gu, '');
  if (beyondAscii === '') return xmlEncodingOf(head) ?? 'utf-8';
  if (beyondAscii.replaceAll('\ufffd', '').length * 2 >= beyondAscii.length) return 'utf-8';
  const label = xmlEncodingOf(head) ?? charsetOf(contentType) ?? 'utf-8';
  return /^(utf|us-ascii|iso-8859-1$)/i.test(label) ? 'windows-1252' : label;
}

function resolveEntry(text: string, base: string): string | undefined {
  if (text.length > MAX_URL_LENGTH || !/^(https?:\/\/|\.{0,2}\/|[\w-]+\.(xml|html?)\b)/i.test(text)) return undefined;
  try {
    return new URL(text, base).href;
  } catch {
    return undefined;
  }
}

function textReader(file: SitemapFile, add: Add): Reader {
  let rest = '';
  function addLine(line: string): void {
    if (/^\s*(#|$)/.test(line)) return;
    if (!/^\s*https?:\/\//i.test(line)) {
      file.invalid++;
      return;
    }
    file.isSitemap = true;
    add('pages', line);
  }
  return {
    write(text) {
      const lines = (rest + text).split(/[\r\n]+/);
      rest = (lines.pop() as string).slice(0, MAX_URL_LENGTH + 1);
      lines.forEach(addLine);
    },
    end: () => addLine(rest),
  };
}

/** Goes by local names and their parents, since namespaces are often wrong: `<image:loc>` is not under `<url>`. */
function xmlReader(file: SitemapFile, add: Add): Reader {
  const path: string[] = [];
  let text = '';
  let hasChildren = false;
  let hasEnded = false;
  const parser = new Parser(
    {
      onopentag(tag, { href, rel = 'alternate' }) {
        const name = tag.slice(tag.indexOf(':') + 1).toLowerCase();
        if (path.length === 0 && ROOTS.has(name)) file.isSitemap = true;
        if (!file.isSitemap && name === 'html') file.cutShort = 'it is a web page';
        if (name === 'link' && path.at(-1) === 'entry' && href && rel === 'alternate') add('pages', href);
        if (path.push(name) > MAX_XML_DEPTH) {
          file.cutShort = 'its elements are nested too deeply';
          parser.pause();
        }
        [text, hasChildren] = ['', false];
      },
      ontext(more) {
        if (text.length <= MAX_URL_LENGTH) text = text === '' ? more.trimStart() : text + more;
      },
      onclosetag() {
        // At the end the parser closes what is still open, and half a URL is no URL.
        if (hasEnded) file.cutShort ??= 'it ends in the middle';
        const list = listFor(path.pop(), path.at(-1));
        if (list && file.isSitemap && !hasEnded && !hasChildren && text !== '') add(list, text);
        hasChildren = true;
      },
    },
    { xmlMode: true },
  );
  return {
    write: (chunk) => parser.write(chunk),
    end() {
      hasEnded = true;
      parser.end();
    },
  };
}

function listFor(name: string | undefined, parent: string | undefined): Parameters<Add>[0] | undefined {
  // Some generators leave out <loc>.
  const entry = name === 'loc' ? parent : parent === 'urlset' || parent === 'sitemapindex' ? name : undefined;
  if (entry === 'sitemap') return 'sitemaps';
  return entry === 'url' || (name === 'link' && parent === 'item') ? 'pages' : undefined;
}
