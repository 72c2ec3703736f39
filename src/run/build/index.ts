import { resolve } from 'node:path';
import { InputError, RunError } from '../../errors.js';
import type { Build } from '../../model/build.js';
import type { CrawlRecord } from '../../model/saved-crawl.js';
import type { Alias } from '../../model/url/alias.js';
import { asFolder } from '../../model/url/url.js';
import type { Options } from '../../options/schema.js';
import { printable } from '../../text/printable.js';
import { contextFor, readPrivateRoots } from '../../visit/certificates.js';
import { siteUrlOf } from '../public-address.js';
import { serveDirectory } from '../static-site.js';
import { addressOf } from './address.js';
import { encodePath, htmlFiles, indexOf, shellOf } from './files.js';
import { parseApiProxy } from './forward.js';
import { CRAWL_A_SERVER, hostOf } from './host/index.js';

/** A host shows these in place of other pages, so nothing links to them. */
const FALLBACK_PAGE = /\/(200|404|500|_not-found)(\/index)?\.html$/;

export interface ServedBuild {
  startUrl: URL;
  alias?: Alias;
  build: Build;
  close(): Promise<void>;
}

/** Works out how the directory's host would serve it, and does so. */
export async function serveBuild(dir: string, options: Options, saved: CrawlRecord | undefined): Promise<ServedBuild> {
  if (resolve(dir) === resolve(options.out)) {
    throw new InputError(`The report would replace the index.html of ${dir}. Choose another folder with --out.`);
  }
  const { basePath, publicUrl, sitemap, notice } = await placeOf(dir, options);
  const files = (await htmlFiles(dir, resolve(options.out))).filter((path) => !FALLBACK_PAGE.test(path));
  const host = hostOf(dir, publicUrl && new URL(publicUrl).origin, files.length);
  const { rules, headersFor } = host;
  const spa = options.spa || host.isSpa || (!(await indexOf(dir, '/')) && (await shellOf(dir)) !== undefined);
  const [unserved, shadowed] = [new Set<string>(), new Set<string>()];
  const missingData = new Set<string>();
  const failures = new Set<string>();
  const before = saved && new URL(saved.startUrls[0] as string);
  const { origin, close } = await serveDirectory(dir, {
    spa,
    port: Number(before?.port ?? 0),
    basePath,
    publicUrl,
    rules,
    headersFor,
    proxies: options.apiProxy.map(parseApiProxy).sort((a, b) => b.path.length - a.path.length),
    insecure: options.insecure,
    secureContext: options.caCert === undefined ? undefined : contextFor(await readPrivateRoots(options.caCert)),
    blocksExternal: options.external === 'block',
    onMissingData: (path) => missingData.add(firstFolderOf(path, basePath)),
    onUnserved: (path) => unserved.add(path),
    onShadowed: host.name ? undefined : ({ from }) => shadowed.add(from),
    onBackendFailure: (backend, code) =>
      failures.add(`The backend ${backend} did not answer (${code}), so its requests got a 502.`),
  });
  const startUrl = new URL(origin + basePath);
  if (before?.hostname === startUrl.hostname && before.port !== startUrl.port) {
    await close();
    throw new RunError(
      `The saved crawl was served on port ${before.port}, which is now in use. Free it, or drop --resume to start again.`,
    );
  }
  const urlOf = (path: string) => startUrl.href + encodePath(path).slice(1);
  const said = (texts: (string | undefined)[]) => texts.flatMap((text) => (text ? printable(text) : []));
  return {
    startUrl,
    alias: publicUrl === undefined ? undefined : { publicUrl, localUrl: startUrl.href },
    close,
    build: {
      sitemap: sitemap && urlOf(sitemap),
      pages: files.map((path) => startUrl.href + linkPathOf(path)),
      mayNeedFallback: files.length === 1 && !spa && !rules.some(({ status }) => status === 200),
      notices: said([notice, ...host.notices]),
      failures: () =>
        said([
          dataNotice([...missingData].sort()),
          unservedNotice([...unserved].sort()),
          shadowNotice([...shadowed].sort()),
          ...[...failures].sort(),
        ]),
    },
  };
}

/** `/shop/api/items/7` is in `/shop/api`. */
function firstFolderOf(path: string, basePath: string): string {
  const end = path.indexOf('/', path.startsWith(basePath) ? basePath.length : 1);
  return end < 0 ? path : path.slice(0, end);
}

/** Escaped no more than a link to the file would be. */
function linkPathOf(file: string): string {
  return new URL(`http://host${file.replace(/[%?#\\]/g, encodeURIComponent)}`).pathname.slice(1);
}

/** The flags win over what the build shows. */
async function placeOf(dir: string, options: Options) {
  const shown = await addressOf(dir);
  const siteUrl = siteUrlOf(options);
  const basePath =
    options.basePath === undefined ? (siteUrl?.pathname ?? shown.basePath ?? '/') : asFolder(options.basePath);
  const publicUrl = siteUrl?.href ?? (shown.origin && shown.origin + (shown.basePath ?? basePath));
  let notice: string | undefined;
  if (!siteUrl && publicUrl) {
    const served = basePath === '/' ? '' : `it was served below ${basePath} and `;
    notice = `The build was made for ${publicUrl}, so ${served}links to there were checked against the build. --site-url names another address.`;
  } else if (!siteUrl && options.basePath === undefined && basePath !== '/') {
    notice = `The build was made for the base path ${basePath}, so it was served there. --base-path names another.`;
  } else if (shown.basePath !== undefined && shown.basePath !== basePath) {
    notice = `The build was served below ${basePath}, but seems to be made for ${shown.basePath}. Check --base-path and --site-url.`;
  }
  return { basePath, publicUrl, sitemap: shown.sitemap, notice };
}

function unservedNotice([path]: string[]): string | undefined {
  return (
    path &&
    `Requests went to ${path}, which is no file of the build, and got a 404. If a function answers there, add --api-proxy ${path.replace(/(?<=^\/\.netlify\/\w+)\/.*/, '')}=URL, or ${CRAWL_A_SERVER}.`
  );
}

function shadowNotice([from]: string[]): string | undefined {
  return (
    from &&
    `A file of the build won over the rule for ${from} in _redirects, as on Netlify. On Cloudflare the rule wins; a wrangler.toml in the project has it served that way.`
  );
}

function dataNotice([path]: string[]): string | undefined {
  return (
    path &&
    `Pages ask for data at ${path}, which the build does not have. If a backend answers there, add --api-proxy ${path}=URL.`
  );
}
