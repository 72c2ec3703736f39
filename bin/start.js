// `npm start -- [url] [flags]`: sets up, then crawls. With no site to crawl, it crawls the demo shop.
import { fileURLToPath } from 'node:url';
import { ensureBrowser, installAndBuild } from './setup.js';

installAndBuild();
// npm runs scripts in the package's folder, but paths are meant from where the command was typed.
process.chdir(process.env.INIT_CWD ?? '.');

const { asksForHelp, COMMANDS, main } = await import('../dist/cli/main.js');
const argv = process.argv.slice(2);
const namesBrowser = process.env.RENDERCRAWL_BROWSER || argv.some((word) => word.startsWith('--browser'));
if (argv[0] === 'serve' && !namesBrowser && !asksForHelp(argv)) await ensureBrowser();
if (Object.hasOwn(COMMANDS, argv[0]) && argv[0] !== 'crawl') await main(argv);

const words = argv[0] === 'crawl' ? argv.slice(1) : argv;
const options = asksForHelp(words) ? undefined : await optionsOf(words);
if (options?.render && !options.browser) await ensureBrowser();
const wantsDemo = options?.urls.length === 0 && !options.urlsFrom && !options.resume;
await main(['crawl', ...(wantsDemo ? [await startDemo()] : []), ...words]);

/** Bad input gives nothing here; the command itself then explains it. */
async function optionsOf(words) {
  const { default: Crawl } = await COMMANDS.crawl();
  return (await Crawl.read(words).catch(() => undefined))?.options;
}

async function startDemo() {
  const { build } = await import('esbuild');
  const compiled = new URL('../fixtures/.cache/demo.js', import.meta.url);
  await build({
    entryPoints: [fileURLToPath(new URL('../fixtures/demo/index.ts', import.meta.url))],
    outfile: fileURLToPath(compiled),
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  });
  const { serveDemo } = await import(compiled.href);
  const { origin } = await serveDemo();
  // The demo's faults are no failure of this command, and one of its pages waits out the deadline twice.
  process.env.RENDERCRAWL_FAIL_ON ??= 'never';
  process.env.RENDERCRAWL_TIMEOUT ??= '5';
  process.env.RENDERCRAWL_CLICK ??= 'true';
  console.error('Crawling the demo shop, which has six faults. For your own site: npm start -- <url>');
  return origin;
}
