// Makes docs/images from two real crawls of the demo shop: one as the baseline, and one after a bad change.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import MarkdownIt from 'markdown-it';
import { chromium } from 'playwright';
import { findBrowser } from '../dist/visit/browser/setup/find.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const COMMENT_STYLE = `
  body { margin: 0; font: 14px / 1.5 sans-serif; color: #161b28; background: #fff }
  main { border: 1px solid #c9cddb; border-radius: 8px; overflow: hidden; padding: 0 20px 4px }
  header { margin: 0 -20px; padding: 8px 20px; background: #f0f1f7; color: #50596c }
  h2, h3, p, ul { margin: 10px 0 }
  code { padding: 1px 4px; border-radius: 4px; background: #f0f1f7; font: 12.5px monospace }`;

const project = mkdtempSync(join(tmpdir(), 'rendercrawl-pictures-'));
const shop = await serveMendedShop();
const browser = await chromium.launch({ executablePath: await findBrowser() });
try {
  cpSync(join(ROOT, 'fixtures/demo/client'), join(project, 'src'), { recursive: true });
  await crawl('--update-baseline', '--screenshots', 'templates');
  const pages = join(project, 'src/pages.jsx');
  writeFileSync(pages, readFileSync(pages, 'utf8').replace('{product.price}', '{product.offer.price}'));
  await crawl('--format', 'markdown', '--output', 'comment.md');

  const page = await browser.newPage({ viewport: { width: 720, height: 900 }, deviceScaleFactor: 1.5 });
  const comment = new MarkdownIt().render(readFileSync(join(project, 'comment.md'), 'utf8'));
  await page.setContent(
    `<style>${COMMENT_STYLE}</style><main><header>rendercrawl's comment on a pull request</header>${comment}</main>`,
  );
  await page.locator('main').screenshot({ path: join(ROOT, 'docs/images/pull-request.png') });
  await page.setViewportSize({ width: 1100, height: 1000 });
  await page.goto(pathToFileURL(join(project, 'rendercrawl-report/index.html')).href);
  await page.screenshot({ path: join(ROOT, 'docs/images/report.png'), scale: 'css' });
} finally {
  await Promise.all([browser.close(), shop.close()]);
  rmSync(project, { recursive: true });
}

/** Of the faults that show on load, only a dead link is left for the baseline to know. */
async function serveMendedShop() {
  const outfile = join(ROOT, 'fixtures/.cache/demo.js');
  const entryPoints = [join(ROOT, 'fixtures/demo/index.ts')];
  buildSync({ entryPoints, outfile, bundle: true, packages: 'external', platform: 'node', format: 'esm' });
  const site = await (await import(pathToFileURL(outfile).href)).serveDemo();
  const { routes } = site;
  routes['/api/journal'] = { json: [{ title: 'A new glaze' }, { title: 'Opening the kiln' }] };
  routes['/api/workshops'] = { json: { sessions: routes['/api/workshops'].json.items } };
  routes['/api/products/stem-vase'].json.details = ['22 cm tall'];
  routes['/files/studio.jpg'] = routes['/files/milk-jug.svg'];
  return site;
}

/** Builds the project with a source map, deploys it and crawls it. */
async function crawl(...flags) {
  const { outputFiles } = buildSync({
    absWorkingDir: project,
    entryPoints: ['src/main.jsx'],
    nodePaths: [join(ROOT, 'node_modules')],
    outfile: 'app.js',
    write: false,
    bundle: true,
    minify: true,
    sourcemap: 'inline',
    jsx: 'automatic',
  });
  shop.routes['/assets/app.js'] = { headers: { 'content-type': 'text/javascript' }, body: outputFiles[0].text };
  const words = [join(ROOT, 'bin/run.js'), 'crawl', shop.origin, '--baseline-dir', 'baseline', ...flags];
  const [code] = await once(spawn(process.execPath, words, { cwd: project, stdio: 'inherit' }), 'exit');
  if (code > 1) throw new Error(`The crawl exited with ${code}.`);
}
