import { join } from 'node:path';
import { planFor } from '../../src/init/plan.js';
import { readProject } from '../../src/init/project.js';
import { expect, test } from '../support/test.js';
import { using, write } from './support.js';

test("each framework is built and served by its own commands, through the project's package manager", async ({
  dir,
}) => {
  const cases = [
    [
      using('vite', { build: 'tsc && vite build', preview: 'vite preview' }),
      'npm run build && npm run preview -- --port 4173',
      ':4173/',
    ],
    [
      {
        ...using('vite', { p: 'vite preview --port 5000' }),
        'vite.config.ts': "// base: '/old/'\nexport default { base: '/shop/' }",
      },
      'npx --no-install vite build && npm run p',
      ':5000/shop/',
    ],
    [
      { ...using('next', { build: 'next build', start: 'next start' }), 'pnpm-lock.yaml': '' },
      'pnpm run build && pnpm run start --port 4173',
      ':4173/',
    ],
    [{ ...using('next'), 'next.config.mjs': 'export default { output: "export" }' }, undefined, './out'],
    [
      { ...using('vite nuxt', { build: 'nuxt build' }), 'yarn.lock': '' },
      'yarn run build && yarn run nuxt preview --port 4173',
      ':4173/',
    ],
    [
      using('astro', { build: 'astro build', preview: 'wrangler dev' }),
      'npm run build && npx --no-install astro preview --port 4173',
      ':4173/',
    ],
    [
      { ...using('astro'), 'astro.config.mjs': 'import vercel from "@astrojs/vercel"' },
      'npx --no-install astro dev --port 4173',
      ':4173/',
    ],
    [
      { ...using('vite @sveltejs/kit'), 'svelte.config.js': "export default { kit: { paths: { base: '/app' } } }" },
      'npx --no-install vite build && npx --no-install vite preview --port 4173',
      ':4173/app',
    ],
    [using('@angular/core', { start: 'ng serve' }), 'npm run start -- --port 4173', ':4173/'],
    [{ '_site/index.html': '' }, undefined, './_site'],
  ];
  for (const [index, [files, command, url]] of cases.entries()) {
    const { options } = planFor(await readProject(await write(join(dir, String(index)), files)));
    expect([options.startCommand, options.urls[0].replace('http://localhost', '')]).toEqual([command, url]);
  }
});

test('the start page is where a production build has it, or init asks', async ({ dir }) => {
  const cases = [
    ['astro', 'astro', "export default defineConfig({ base: '/docs', trailingSlash: 'always' })", '/docs/'],
    ['astro', 'astro', "export default { base: '/docs/', trailingSlash: 'never' }", '/docs'],
    ['astro', 'astro', "export default { integrations: [search({ base: '/index' })] }", '/'],
    ['@sveltejs/kit', 'vite', "export default { plugins: [sveltekit({ paths: { base: '/app' } })] }", '/app'],
    ['nuxt', 'nuxt', "export default defineNuxtConfig({ runtimeConfig: { public: { baseURL: '/api' } } })", '/'],
    ['nuxt', 'nuxt', "export default { ...shared, app: { baseURL: '/shop/' } }", '/shop/'],
    [
      'next',
      'next',
      "const basePath = '/a'; const config: Config = { basePath, trailingSlash: true }; module.exports = withMdx()(config)",
      '/a/',
    ],
    [
      'vite',
      'vite',
      "export default defineConfig(({ command }) => ({ base: command === 'build' ? '/repo' : '/' }))",
      '/repo/',
    ],
    ['vite', 'vite', "export default { base: './' } satisfies UserConfig", '/'],
    ['vite', 'vite', "export default { base: process.env.BASE ?? '/usual/' }", '/usual/?'],
    ['vite', 'vite', "import { base } from './site.js'; export default { base }", '/?'],
    ['vite', 'vite', 'const base = base; export default { base }', '/?'],
  ];
  for (const [index, [dependency, config, text, path]] of cases.entries()) {
    const files = { ...using(dependency), [`${config}.config.ts`]: text };
    const { options, question } = planFor(await readProject(await write(join(dir, String(index)), files)));
    expect(new URL(options.urls[0]).pathname + (question ? '?' : ''), text).toBe(path);
  }
});

test("a build's template is never taken for the site", async ({ dir }) => {
  const planOf = async (tool: string) => {
    const files = { ...using(tool, { build: 'build' }), 'public/index.html': '<body><div id="root"></div></body>' };
    return planFor(await readProject(await write(join(dir, tool), files)));
  };
  expect(await planOf('react-scripts')).toMatchObject({
    options: { urls: ['./build'], spa: true },
    build: 'npm run build',
  });
  await expect(planOf('webpack')).rejects.toThrow('Which folder does "npm run build" write?');
});

test("the job has the project's Node.js", async ({ dir }) => {
  const cases = [
    [{ '.nvmrc': '\ufeff# ours\r\nv24.1.0\r\n' }, '24.1.0'],
    [{ '.nvmrc': 'lts/jod' }, '22'],
    [{ '.tool-versions': 'ruby 3.4.1\nnodejs 22.12.0' }, '22.12.0'],
    [using('vite', {}, { engines: { node: '>=18 <23' } }), '22'],
    [using('vite', {}, { engines: { node: '>=26' } }), '26'],
    [{ '.node-version': '18' }, '24'],
  ];
  for (const [index, [files, version]] of cases.entries()) {
    expect((await readProject(await write(join(dir, String(index)), files))).node.version).toBe(version);
  }
});
