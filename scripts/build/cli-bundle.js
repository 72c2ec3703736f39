import { join } from 'node:path';
import { build } from 'esbuild';

/** Every crawl loads these, and each is dozens of files. All other packages stay where npm put them. */
const INLINED = /^(zod|htmlparser2|entities|dom\w+|dom-serializer|undici|p-limit|yocto-queue)(\/|$)/;

// They lie directly in dist/, where the paths that the sources take from import.meta.url hold.
const ENTRY_POINTS = {
  cli: 'src/cli/main.ts',
  'html-worker': 'src/visit/http/html-worker.ts',
  'crawl-main': 'src/server/crawl-main.ts',
};

const QUEUE = 'visit/queue/bullmq';

const FOR_NODE = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // Some of the bundled packages are CommonJS.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  metafile: true,
};

const leaveOtherPackages = {
  name: 'leave-other-packages',
  setup({ onResolve }) {
    onResolve({ filter: /\/bullmq\.js$/ }, () => ({ path: `./${QUEUE}.js`, external: true }));
    onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
      kind === 'entry-point' || INLINED.test(path) ? undefined : { path, external: true },
    );
  },
};

/** The command line in a few files. Node.js takes about a millisecond for each module that it loads. */
export function bundleCli(outdir) {
  return build({
    ...FOR_NODE,
    entryPoints: ENTRY_POINTS,
    outdir,
    chunkNames: 'cli-[hash]',
    splitting: true,
    plugins: [leaveOtherPackages],
  });
}

/** BullMQ in one file, without the optional packages that it can do without. */
export function bundleQueue(outdir) {
  return build({
    ...FOR_NODE,
    entryPoints: [`src/${QUEUE}.ts`],
    outfile: join(outdir, `${QUEUE}.js`),
    mainFields: ['module', 'main'],
    external: ['ioredis', 'msgpackr-extract', 'pg', 'redis'],
  });
}
