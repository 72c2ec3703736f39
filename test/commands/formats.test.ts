import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { FORMAT_NAMES } from '../../src/report/index.js';
import { expect, test } from '../support/test.js';

test('one crawl writes every format, and report writes the same', async ({ cli, dir }) => {
  await mkdir(join(dir, 'site/docs'), { recursive: true });
  await writeFile(join(dir, 'site/index.html'), '<a href="docs">Docs</a><a href="gone">Gone</a><img src="no.png">');
  await writeFile(join(dir, 'site/docs/index.html'), '<a href="../">Home</a>');
  const into = (folder) => FORMAT_NAMES.flatMap((name) => ['--format', name, '--output', join(folder, name)]);
  expect((await cli(['crawl', './site', '--no-render', '--out', 'out', ...into('a')])).code).toBe(1);
  expect((await cli(['report', 'out', ...into('b')])).code).toBe(1);
  for (const name of FORMAT_NAMES) {
    const [first, second] = await Promise.all(['a', 'b'].map((folder) => readFile(join(dir, folder, name), 'utf8')));
    expect(first, name).not.toBe('');
    expect(second, name).toBe(first);
  }
});
