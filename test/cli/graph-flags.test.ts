import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { graphSettings } from '../../src/cli/graph-flags.js';
import { expect, test } from '../support/test.js';

const reading =
  (flag, input, printsGraph = true) =>
  () =>
    graphSettings([{ flag, input }], printsGraph);

test('a bad size, or a graph flag without the graph, is refused', () => {
  for (const size of ['0', '1e3', '50%', '99999', ''])
    expect(reading('height', size)).toThrow('--height must be a number of pixels');
  expect(reading('width', '500', false)).toThrow('Add --format graph');
});

test('--graph-options takes JSON, bare or as the physics panel prints it', async ({ dir }) => {
  const file = join(dir, 'options');
  expect(reading('graph-options', file)).toThrow('cannot be read');
  for (const text of ['{"a": 1}', '\ufeffconst options = {"a": 1}\n', 'var options={"a": 1};']) {
    await writeFile(file, text);
    expect(reading('graph-options', file)().options).toEqual({ a: 1 });
  }
  for (const [text, why] of [
    ['{a: 1}', 'is not valid JSON'],
    ['[]', 'holds no object'],
  ]) {
    await writeFile(file, text);
    expect(reading('graph-options', file)).toThrow(why);
  }
});
