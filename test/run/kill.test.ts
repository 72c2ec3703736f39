import { dice, test } from './killing.js';

// test/slow/kill.slow.ts tries many more points.

test('after kill -9, --resume gives the same report and repeats only what was in flight @slow', async ({ trial }) => {
  const { killAt } = await trial('--no-render', 60);
  for (const seed of ['first', 'second']) await killAt({ request: 10 + dice(seed, 50) });
  await killAt({ file: /^report\.json\..*tmp$/ });
});

test('the same holds for a rendered crawl, which leaves no browser @slow', async ({ trial }) => {
  const { killAt } = await trial('--render', 6);
  await killAt({ request: 5, path: /^\/n\// });
});
