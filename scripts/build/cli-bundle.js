import { build } from 'esbuild';

/** Every crawl loads these, and each is dozens of files. All other packages stay where npm put them. */
const INLINED = /^(zod|htmlparser2|entities|dom\w+|dom-serializer|undici|p-limit|yocto-queue)(\/|$)/;

// They lie directly in dist/, where the paths that the sources take from import.meta.url hold.
const ENTRY_POINTS = {
  cli: 'src/cli/main.ts',
  'html-worker': 'src/visit/http/html-worker.ts',
  'crawl-main': 'src/server/crawl-main.ts',
};

const leaveOtherPackages = {
  name: 'leave-other-packages',
  setup({ onResolve }) {
    onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
      kind === 'entry-point' || INLINED.test(path) ? undefined : { path, external: true },
    );
  },
};

/** The command line in a few files. Node.js takes about a millisecond for each module that it loads. */
export function bundleCli(outdir) {
  return build({
    entryPoints: ENTRY_POINTS,
    outdir,
    chunkNames: 'cli-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    // undici is CommonJS.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    plugins: [leaveOtherPackages],
    metafile: true,
  });
}
