import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { RunError } from '../../src/errors.js';
import { writeReportFiles } from '../../src/report/index.js';
import { audited, GONE } from '../support/audit.js';
import { expect, test } from '../support/test.js';

const links = Array.from({ length: 3000 }, (_, n) => ({ url: '/gone', text: `"Link" ${n}\n😀` }));
const result = () => audited({ '/': { links }, '/gone': GONE });

test('report.json holds the report and its links', async ({ dir }) => {
  const { report, links } = result();
  await writeReportFiles(result(), dir);
  expect(JSON.parse(await readFile(join(dir, 'report.json'), 'utf8'))).toEqual({ ...report, links: [...links()] });
});

test('a write that fails half way leaves the old report and nothing else', async ({ dir }) => {
  await writeFile(join(dir, 'report.json'), 'old');
  function* failing() {
    yield* result().links();
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  }
  await expect(writeReportFiles({ ...result(), links: failing }, dir)).rejects.toThrow(RunError);
  expect(await readdir(dir)).toEqual(['report.json']);
  expect(await readFile(join(dir, 'report.json'), 'utf8')).toBe('old');
});
