import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { RULES } from '../src/audit/rules.js';

const DOCS = new URL('../docs/', import.meta.url);

function anchorsOf(page: URL): string[] {
  const headings = readFileSync(page, 'utf8').match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map(
    (text) =>
      `#${text
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-')}`,
  );
}

test('every link of the manual leads to a file and a heading', () => {
  const names = ['../README.md', ...readdirSync(DOCS).filter((name) => name.endsWith('.md'))];
  const dead = names.flatMap((name) => {
    const page = new URL(name, DOCS);
    const links = readFileSync(page, 'utf8').match(/(?<=\]\(|src=")[^)":]+(?=[)"])/g) ?? [];
    return links.flatMap((link) => {
      const target = new URL(link, page);
      return existsSync(target) && (!target.hash || anchorsOf(target).includes(target.hash)) ? [] : `${name}: ${link}`;
    });
  });
  expect(dead).toEqual([]);
});

test('the table of what fails a run agrees with the severities of the rules', () => {
  const rows = readFileSync(new URL('rules.md', DOCS), 'utf8')
    .split('\n')
    .map((line) => line.split('|').map((cell) => cell.trim()));
  const always = rows.flatMap(([, , fails, rules]) => (fails === 'Yes' ? rules.match(/[a-z][\w-]+/g) : []));
  // It takes a baseline, and so stands under "If new".
  const errors = RULES.filter(({ id, severity }) => severity === 'error' && id !== 'content-lost');
  expect(always.sort()).toEqual(errors.map(({ id }) => id).sort());
});
