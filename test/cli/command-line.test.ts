import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseCommandLine } from '../../src/cli/command-line.js';
import { planOutputs } from '../../src/cli/outputs.js';
import Crawl from '../../src/commands/crawl.js';
import { expect, test } from '../support/test.js';

const parse = (line) => parseCommandLine(line.split(' '), Crawl);
const outputsOf = async (line) => planOutputs((await parse(line)).tokens);

test('a repeatable flag takes one value, and leaves the URL after it alone', async () => {
  const { args, flags } = await parse('--exclude /a localhost:1 --exclude=/b localhost:2 --no-query');
  expect(args).toEqual(['localhost:1', 'localhost:2']);
  expect(flags).toEqual({ exclude: ['/a', '/b'], query: false });
});

for (const [line, message] of [
  ['--insecure=false', '--insecure takes no value'],
  ['-H Authorization: Bearer hunter2', 'one pair of quotes'],
  ['-uann:hunter2', '-u is not a known flag'],
  ['--depth 2', 'Did you mean --max-depth?'],
  ['--no-rendr', 'Did you mean --no-render?'],
  ['--format json --format terminal', 'Both json and terminal would go to stdout'],
  ['--format json --output a --format terminal --output ./a', 'Give each --format its own --output'],
  ['--format json --output a --output b', '--output b has no format'],
  ['--output .', 'is a folder'],
  ['--output saved/crawl.db', 'the saved crawl'],
]) {
  test(`refuses ${line}`, async () => {
    const error = await outputsOf(line).catch((error) => error);
    expect(error).toMatchObject({ name: 'InputError', message: expect.stringContaining(message) });
    expect(error.message).not.toContain('hunter2');
  });
}

test('refuses an output below a file', ({ dir }) => {
  writeFileSync(join(dir, 'file'), '');
  expect(() => planOutputs([{ flag: 'output', input: join(dir, 'file/a.json') }])).toThrow('is not a folder');
});

test('pairs formats with files', async () => {
  const json = { format: 'json', file: resolve('a') };
  expect(await outputsOf('--spa')).toEqual([{ format: 'terminal' }]);
  expect(await outputsOf('--output a --format json')).toEqual([json]);
  expect(await outputsOf('--format terminal --format json --output a')).toEqual([{ format: 'terminal' }, json]);
  expect(await outputsOf('--format json --format terminal --output a --output -')).toEqual([
    json,
    { format: 'terminal' },
  ]);
});
