import { fileURLToPath } from 'node:url';
import { expect, runNode, test } from '../support/test.js';

test('schema.json and docs/commands.md are current', async () => {
  const script = fileURLToPath(new URL('../../scripts/generate.js', import.meta.url));
  expect(await runNode([script, '--check'])).toEqual({ code: 0, stdout: '', stderr: '' });
});
