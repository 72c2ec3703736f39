// What the files of a build and of its project tell a static host.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { decodeText } from '../../../text/decode.js';
import { plural } from '../../../text/plural.js';
import { type HeadersFor, headersFor, parseHeaders } from './headers.js';
import { type NetlifyToml, parseNetlifyToml } from './netlify-toml.js';
import { parseRedirects } from './redirects-file.js';
import { ownPath, type RedirectRule, type RuleText, ruleOf } from './rules.js';

export interface Host {
  /** Undefined if no file says which. The build is then served as Netlify would. */
  name?: 'Netlify' | 'Cloudflare';
  rules: RedirectRule[];
  headersFor: HeadersFor;
  /** It answers a path that the build lacks with the start page. */
  isSpa: boolean;
  /** About what is not applied. */
  notices: string[];
}

const MAX_LINES_NAMED = 5;
/** As in `dist/shop/browser`. */
const MAX_BUILD_DEPTH = 3;
const WRANGLER_FILES = ['wrangler.toml', 'wrangler.json', 'wrangler.jsonc'];
/** Other hosts' files, and how they show that they have rules. */
const UNREAD_FILES: Record<string, RegExp> = {
  'vercel.json': /"(redirects|rewrites|routes|headers)"/,
  'firebase.json': /"(redirects|rewrites|headers)"/,
  'staticwebapp.config.json': /"(routes|navigationFallback|globalHeaders)"/,
  '.htaccess': /^\s*(Re(direct|writeRule)|FallbackResource|Header)/im,
  'web.config': /<rewrite>/,
};

export function hostOf(dir: string, publicOrigin: string | undefined, pageCount: number): Host {
  const folders = foldersOf(resolve(dir));
  const nearest = (name: string): string | undefined => folders.map((folder) => join(folder, name)).find(existsSync);
  const { toml, notice } = netlifyTomlOf(nearest('netlify.toml'), dir);
  const wrangler = WRANGLER_FILES.map(nearest).find(Boolean);
  const has = (name: string): boolean => existsSync(join(dir, name));
  const isPages =
    /\.pages\.dev$/.test(publicOrigin ?? '') || has('_routes.json') || /pages_build_output_dir/.test(textOf(wrangler));
  const isCloudflare = !toml && (isPages || wrangler !== undefined || has('_worker.js'));

  const redirects = parseRedirects(textOf(join(dir, '_redirects')));
  const headers = parseHeaders(textOf(join(dir, '_headers')));
  const rules = [...redirects.rules, ...(toml?.rules ?? [])].flatMap((text) => {
    const from = ownPath(text.from, publicOrigin);
    const read = from && !text.isConditional && (isCloudflare ? asCloudflare({ ...text, from }) : { ...text, from });
    return read ? ruleOf({ ...read, status: read.status ?? 301 }) : [];
  });
  const hasFunctions = isCloudflare ? has('_worker.js') || nearest('functions') : toml?.hasEdgeFunctions;
  const unread = Object.keys(UNREAD_FILES).filter((name) => UNREAD_FILES[name]?.test(textOf(nearest(name))));
  const notices = [
    notice,
    unreadNotice('_redirects', redirects.unread, 'A rule is "/from /to 301".'),
    unreadNotice('_headers', headers.unread, 'A rule is a path, then lines of "Name: value".'),
    hasFunctions && `The site has functions, which only its host can run. If pages need them, ${CRAWL_A_SERVER}.`,
    ...unread.map((name) => `The rules in ${name} were not applied. If pages need them, ${CRAWL_A_SERVER}.`),
  ];
  return {
    name: isCloudflare ? 'Cloudflare' : toml && 'Netlify',
    rules,
    headersFor: headersFor([...headers.blocks, ...(toml?.blocks ?? [])], publicOrigin, isCloudflare),
    // Pages does so for any site without a 404.html, but one of several pages has dead links there.
    isSpa:
      isCloudflare &&
      (/single-page-application/.test(textOf(wrangler)) || (isPages && pageCount === 1 && !has('404.html'))),
    notices: notices.filter((text) => typeof text === 'string'),
  };
}

export const CRAWL_A_SERVER = "crawl a preview, or the host's own local server with --start-command";

/** There a rule beats a file. It drops one that would loop, and has no rules for errors or queries. */
function asCloudflare(text: RuleText): RuleText | undefined {
  const { from, to, status = 302, parameters } = text;
  const loops = /\/\*?$/.test(from) && /^\/(.*\/)?index(\.html)?$/.test(to);
  return loops || status >= 400 || parameters.length > 0 ? undefined : { ...text, status, isForced: true };
}

/** From the build up to its project's folder. Outside a project, a host's file may still lie beside the build. */
function foldersOf(dir: string): string[] {
  const all = [dir];
  while (all.length <= MAX_BUILD_DEPTH) all.push(dirname(all.at(-1) as string));
  const project = all.findIndex((folder) => ['package.json', '.git'].some((name) => existsSync(join(folder, name))));
  return all.slice(0, project < 0 ? 2 : project + 1);
}

/** Nothing of a file that is about another folder. */
function netlifyTomlOf(file: string | undefined, dir: string): { toml?: NetlifyToml; notice?: string } {
  if (file === undefined) return {};
  try {
    const toml = parseNetlifyToml(textOf(file));
    const { publishes, unread } = toml;
    if (publishes.length > 0 && !publishes.some((path) => resolve(join(dirname(file), path)) === resolve(dir))) {
      return { notice: `netlify.toml was not applied, as it publishes another folder, ${publishes[0]}.` };
    }
    return { toml, notice: unread > 0 ? `${plural(unread, 'rule')} of netlify.toml could not be read.` : undefined };
  } catch (error) {
    const { line } = error as { line?: number };
    return {
      notice: `netlify.toml could not be read${line ? ` at line ${line}` : ''}, so its rules were not applied.`,
    };
  }
}

function textOf(file: string | undefined): string {
  try {
    return file === undefined ? '' : decodeText(readFileSync(file));
  } catch {
    return '';
  }
}

function unreadNotice(file: string, lines: number[], advice: string): string | undefined {
  if (lines.length === 0) return undefined;
  const named = lines.slice(0, MAX_LINES_NAMED).join(', ');
  return `${plural(lines.length, 'line')} of ${file} could not be read (line ${named}). ${advice}`;
}
