import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, watch } from 'node:fs';
import { join } from 'node:path';
import { article, page } from '../../fixtures/html.js';
import type { Routes, Site } from '../../fixtures/server.js';
import { linking, withoutTimes } from '../crawl/support.js';
import { test as base, expect, readReport } from '../support/process.js';

const CONCURRENCY = 3;
const FIRST_LOOK = /^\/(n\/\d+|listed)?$/;

/** When the process is killed: at the nth request, at the nth for a path, when a file appears, or after a time. */
export type KillPoint = { request: number; path?: RegExp } | { file: RegExp } | { afterMs: number };

/** A whole number below `limit`, the same for one seed. */
export function dice(seed: string, limit: number): number {
  return createHash('sha256').update(seed).digest().readUInt32BE() % limit;
}

/** A tree of healthy pages, with a redirect, two faults and a page that only the sitemap lists. */
function routesFor(pages: number): Routes {
  return {
    '/': linking('Home', '/n/1', '/n/2', '/old', '/blank', '/gone'),
    '/n/*': ({ url = '' }) => {
      const n = Number(url.slice(3));
      if (!(n <= pages)) return { status: 404, body: page('<h1>Not found</h1>') };
      const children = [2 * n + 1, 2 * n + 2].filter((child) => child <= pages).map((child) => `/n/${child}`);
      return { body: linking(`Walk ${n}`, '/', ...children), delayMs: dice(url, 12) };
    },
    '/old': { status: 301, headers: { location: '/new' } },
    '/new': article('New'),
    '/blank': '<!doctype html><title>Blank</title><div id="app"></div><script>start()</script>',
    '/listed': article('Listed'),
    '/sitemap.xml': ({ headers }) => `<urlset><url><loc>http://${headers.host}/listed</loc></url></urlset>`,
  };
}

interface Trial {
  /** The requests of the unbroken run. */
  requests: number;
  /** Kills a crawl, resumes it, and checks it against the unbroken run. Resolves with the pages that were repeated. */
  killAt(point: KillPoint): Promise<string[]>;
}

export const test = base.extend<{ trial(mode: string, pages: number): Promise<Trial> }>({
  trial: ({ serve, start, browsers, dir }, use) =>
    use(async (mode, pages) => {
      const routes = routesFor(pages);
      const site = await serve(routes);
      const out = join(dir, 'out');
      const args = ['crawl', site.origin, mode, '--out', out, '--concurrency', `${CONCURRENCY}`];
      const outcome = async (...flags: string[]) => {
        const { code, stderr } = await start([...args, ...flags]).ended;
        expect(code, stderr).toBe(1);
        return { report: withoutTimes(readReport(out)), files: readdirSync(out, { recursive: true }).sort() };
      };
      const whole = await outcome();
      const wholeLog = site.requests.splice(0).map(({ path }) => path);

      async function killAt(point: KillPoint): Promise<string[]> {
        rmSync(out, { recursive: true });
        mkdirSync(out);
        const run = start(args);
        const disarm = arm(point, site, out, () => run.kill('SIGKILL'));
        const { signal } = await run.ended;
        disarm();
        expect(signal, 'the run ended before its kill point').toBe('SIGKILL');
        await expect.poll(browsers, { timeout: 20_000 }).toEqual([]);

        expect(await outcome('--resume')).toEqual(whole);
        const log = site.requests.splice(0).map(({ path }) => path);
        const count = (paths: string[], path: string) => paths.filter((other) => other === path).length;
        const repeated = [...new Set(log)].filter(
          (path) => FIRST_LOOK.test(path) && count(log, path) > count(wholeLog, path),
        );
        expect(repeated.length, `repeated: ${repeated}`).toBeLessThanOrEqual(CONCURRENCY);
        return repeated;
      }
      return { requests: wholeLog.length, killAt };
    }),
});

/** Returns a function that undoes it. */
function arm(point: KillPoint, site: Site, out: string, kill: () => void): () => void {
  if ('afterMs' in point) {
    const timer = setTimeout(kill, point.afterMs);
    return () => clearTimeout(timer);
  }
  if ('file' in point) {
    const watcher = watch(out, (_, name) => point.file.test(name ?? '') && kill());
    return () => watcher.close();
  }
  const { routes } = site;
  const isDue = () => site.requests.filter(({ path }) => point.path?.test(path) ?? true).length >= point.request;
  // The server looks up its routes once for each request, just after it has logged it.
  site.routes = new Proxy(routes, {
    get(target, path: string) {
      if (isDue()) kill();
      return target[path];
    },
  });
  return () => {
    site.routes = routes;
  };
}
