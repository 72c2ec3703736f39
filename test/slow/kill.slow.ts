import { dice, type KillPoint, test } from '../run/killing.js';

const SEED = process.env.SEED ?? '1';

for (const [mode, pages, seeded] of [
  ['--no-render', 80, 6],
  ['--render', 8, 3],
] as const) {
  test(`kill -9 anywhere in a crawl with ${mode}`, async ({ trial }) => {
    const { requests, killAt } = await trial(mode, pages);
    const points: Record<string, KillPoint> = {
      loading: { afterMs: 20 + dice(SEED, 200) },
      'taking the folder': { file: /^\.crawl\.lock$/ },
      'reading robots.txt': { request: 1 },
      'opening the start URL': { request: 1, path: /^\/$/ },
      'creating crawl.db': { file: /^crawl\.db-journal$/ },
      'taking a second load': { request: 2, path: /^\/gone$/ },
      'reading the sitemap': { request: 1, path: /^\/sitemap/ },
      confirming: mode === '--render' ? { request: 2, path: /^\/$/ } : { request: 1, path: /^\/listed$/ },
      'writing report.json': { file: /^report\.json\..*tmp$/ },
      'writing index.html': { file: /^report\.json$/ },
    };
    for (let nth = 0; nth < seeded; nth++) {
      const request = 3 + dice(`${SEED} ${mode} ${nth}`, requests - 3);
      points[`seeded point ${nth + 1}, request ${request}`] = { request };
    }
    for (const [name, point] of Object.entries(points)) {
      const repeated = await test.step(name, () => killAt(point));
      console.log(`${mode}, ${name}: ${repeated.length} repeated`);
    }
  });
}
