// Writes the files that are derived from the source. With --check, names those that are out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { COMMANDS } from '../dist/cli/main.js';
import { configJsonSchema } from '../dist/options/json-schema.js';

const INTRODUCTION = `# Commands

<!-- Written by "npm run generate". Edit the commands and src/options/schema.ts, not this page. -->

[Configuration](configuration.md) explains how flags, variables and the config file combine.`;

const commands = await Promise.all(Object.values(COMMANDS).map(async (load) => (await load()).default));
const crawl = commands.find(({ id }) => id === 'crawl');
const files = {
  'schema.json': JSON.stringify(configJsonSchema(), undefined, 2),
  'docs/commands.md': [INTRODUCTION, ...commands.flatMap(sectionOf)].join('\n\n'),
  'docs/index.html': read('docs/index.html').replace(/(?<=<script>).*(?=<\/script>)/s, () =>
    read('dist/assets/landing.js'),
  ),
};

for (const [name, text] of Object.entries(files)) {
  const url = new URL(`../${name}`, import.meta.url);
  if (!process.argv.includes('--check')) writeFileSync(url, `${text}\n`);
  else if (readFileSync(url, 'utf8').replaceAll('\r\n', '\n') !== `${text}\n`) {
    console.error(`${name} is out of date. Run "npm run generate".`);
    process.exitCode = 1;
  }
}

function read(name) {
  return readFileSync(new URL(`../${name}`, import.meta.url), 'utf8')
    .replaceAll('\r\n', '\n')
    .trimEnd();
}

function sectionOf({ id, summary, description, usage, flags = {} }) {
  const shown = Object.entries(flags).filter(([, flag]) => !flag.hidden);
  const isShared = ([name, flag]) => id !== crawl.id && crawl.flags[name]?.summary === flag.summary;
  const own = shown.filter((entry) => !isShared(entry));
  const groups = [...new Set(own.map(([, flag]) => flag.helpGroup))];
  const tableFor = (group) =>
    table(
      group ? `${group[0].toUpperCase()}${group.slice(1)} flag` : 'Flag',
      own.filter(([, flag]) => flag.helpGroup === group).map(([name, flag]) => flagRow(name, flag)),
    );
  const shared = shown.filter(isShared).map(([name]) => `\`--${name}\``);
  return [
    `## ${id}`,
    shell([`rendercrawl ${usage ?? id}`]),
    [`${summary}.`, description].filter(Boolean).join(' '),
    ...groups.map(tableFor),
    shared.length > 0 && `As for crawl: ${shared.join(', ')}.`,
  ].filter(Boolean);
}

function flagRow(name, { type, char, allowNo, helpValue, multiple, summary }) {
  const value = type === 'boolean' ? '' : ` ${helpValue ?? 'VALUE'}`;
  const spelling = `${char ? `-${char}, ` : ''}--${allowNo ? '[no-]' : ''}${name}${value}`;
  return [spelling, multiple ? `${summary}. Repeatable` : summary];
}

function table(heading, rows) {
  const lines = rows
    .map((row) => row.map((cell) => cell.replaceAll('|', '\\|')))
    .map(([a, b]) => `| \`${a}\` | ${b} |`);
  return [`| ${heading} | Meaning |`, '|---|---|', ...lines].join('\n');
}

function shell(lines) {
  return ['```sh', ...lines, '```'].join('\n');
}
