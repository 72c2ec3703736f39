import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { article } from '../../fixtures/html.js';
import { serve } from '../../fixtures/server.js';
import { test as base, expect } from '../support/input.js';
import { CLI, cleanEnv } from '../support/test.js';

const SERVER = `
  const [port, manner] = process.argv.slice(2);
  if (manner === 'stubborn') process.on('SIGTERM', () => {});
  let calls = 0;
  require('node:http').createServer((request, response) => {
    if (request.url === '/next' && manner === 'dying') return console.error('out of memory'), process.exit(7);
    if (request.url === '/next' && manner === 'slow') return require('node:fs').writeFileSync('crawling', '');
    response.writeHead(++calls < 3 ? 503 : 200, { 'content-type': 'text/html' });
    response.end(${JSON.stringify(article('Home', '<a href="/next">Next</a>'))});
  }).listen(port, '127.0.0.1');`;
const RUNNER = `require('node:child_process').spawn(process.execPath, process.argv.slice(2), { detached: true, stdio: 'inherit' })`;

const test = base.extend({
  app: async ({ file }, use) => {
    await file('server.cjs', SERVER);
    await file('runner.cjs', RUNNER);
    const free = await serve({});
    await free.close();
    const { origin, port } = new URL(free.origin);
    await use({
      origin,
      args: (command) => ['crawl', origin, '--no-render', '--start-command', command.replace('PORT', port)],
      isUp: () =>
        fetch(origin).then(
          () => true,
          () => false,
        ),
    });
  },
});

test('starts the server, waits until it is ready, and stops even a stubborn grandchild', async ({ app, cli }) => {
  const { code, stdout } = await cli([...app.args('node runner.cjs server.cjs PORT stubborn'), '--format', 'json']);
  expect(code).toBe(0);
  expect(JSON.parse(stdout).summary.pages).toBe(2);
  expect(await app.isUp()).toBe(false);
});

test('a command may leave its server in the background', async ({ app, cli }) => {
  expect((await cli(app.args('node server.cjs PORT &'))).code).toBe(0);
  expect(await app.isUp()).toBe(false);
});

test('shows the last output of a command that fails, at the start or during the crawl', async ({ app, cli }) => {
  const early = await cli(app.args(`printf '\\033[31mno such script\\n'; exit 4`));
  expect(early.code).toBe(3);
  expect(early.stderr).toMatch(/exited with code 4\.\s+Its last output:\s+\| no such script/);
  const late = await cli(app.args('node server.cjs PORT dying'));
  expect(late.code).toBe(3);
  expect(late.stderr).toMatch(/exited with code 7.*out of memory/s);
});

test('gives up on a server that never answers', async ({ app, cli }) => {
  const { code, stderr } = await cli([...app.args('echo compiling; sleep 100'), '--start-timeout', '1']);
  expect(code).toBe(3);
  expect(stderr).toMatch(/did not answer at http.* within 1 s.*compiling/s);
});

test('refuses a folder, and a URL that answers already', async ({ cli, serve, dir }) => {
  const site = await serve({ '/': article('Other') });
  const taken = await cli(['crawl', site.origin, '--start-command', 'touch ran']);
  expect([taken.code, taken.stderr]).toEqual([3, expect.stringContaining('answers already')]);
  expect((await cli(['crawl', '.', '--start-command', 'touch ran'])).code).toBe(2);
  expect(existsSync(join(dir, 'ran'))).toBe(false);
});

for (const signal of ['SIGINT', 'SIGKILL']) {
  test(`the server does not outlive a ${signal}`, async ({ app, dir }) => {
    const args = [CLI, ...app.args('node server.cjs PORT slow')];
    const child = spawn(process.execPath, args, { cwd: dir, env: cleanEnv(), stdio: 'ignore' });
    await expect.poll(() => existsSync(join(dir, 'crawling')), { timeout: 60_000 }).toBe(true);
    child.kill(signal);
    await once(child, 'exit');
    await expect.poll(app.isUp, { timeout: 30_000 }).toBe(false);
  });
}
