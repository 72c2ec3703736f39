// Compiles src/ to dist/, bundles the command line to dist/cli.js, and the code for browsers to dist/assets/.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { bundleCli, bundleQueue } from './build/cli-bundle.js';
import { keepPublicDeclarations } from './build/declarations.js';
import { noticesFor } from './build/notices.js';

const BUNDLES = {
  'report-page': 'src/ui/report-page.tsx',
  'graph-page': 'src/ui/graph-page.tsx',
  'drill-page': 'src/ui/drill-page.tsx',
  app: 'src/ui/app/main.tsx',
  bookmarklet: 'src/ui/bookmarklet/main.ts',
  landing: 'src/ui/bookmarklet/landing.ts',
  'in-page': 'src/visit/browser/in-page/main.ts',
  'in-page-consent': 'src/visit/browser/in-page/consent.ts',
  'in-page-drill': 'src/visit/browser/in-page/drill.ts',
  'in-page-guest': 'src/visit/browser/in-page/guest.ts',
};

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const draft = mkdtempSync(join(tmpdir(), 'rendercrawl-build-'));
try {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck', '--outDir', draft], {
    stdio: 'inherit',
  });
  keepPublicDeclarations(draft);
  const { metafile } = await build({
    entryPoints: BUNDLES,
    outdir: join(draft, 'assets'),
    bundle: true,
    minify: true,
    target: 'es2022',
    metafile: true,
  });
  const cli = await bundleCli(draft);
  const queue = await bundleQueue(draft);
  const inputs = { ...metafile.inputs, ...cli.metafile.inputs, ...queue.metafile.inputs };
  writeFileSync(join(draft, 'third-party-notices.txt'), noticesFor({ inputs }));
  mirror(draft, 'dist');
} finally {
  rmSync(draft, { recursive: true, force: true });
}

/** Touches only what changed, so that a build does not pull files from under a crawl or a test that is running. */
function mirror(from, to) {
  mkdirSync(to, { recursive: true });
  const names = readdirSync(from);
  for (const stale of readdirSync(to).filter((name) => !names.includes(name))) {
    rmSync(join(to, stale), { recursive: true });
  }
  for (const name of names) {
    const [source, target] = [join(from, name), join(to, name)];
    if (statSync(source).isDirectory()) mirror(source, target);
    else if (!existsSync(target) || !readFileSync(source).equals(readFileSync(target))) cpSync(source, target);
  }
}
