// Writes the files that are derived from the source. With --check, names those that are out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { COMMANDS } from '../dist/cli/main.js';
import { configJsonSchema } from '../dist/options/json-schema.js';

const INTRODUCTION = `# Commands

<!-- Written by "npm run generate". Edit the commands and src/options/schema.ts, not this page. -->

A switch that is shown with \`[no-]\` can be turned either way. [Configuration](configuration.md) explains how flags,
variables and the config file combine.`;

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

function sectionOf({ id, summary, description, usage, examples = [], args = {}, flags = {} }) {
  // A drill takes most of the crawl's flags, and its description says so.
  const isListedAbove = (name, { summary }) => id === 'drill' && crawl.flags[name]?.summary === summary;
  const shown = Object.entries(flags).filter(([name, flag]) => !flag.hidden && !isListedAbove(name, flag));
  const groups = [...new Set(shown.map(([, flag]) => flag.helpGroup))];
  const tableFor = (group) =>
    table(
      group ? `${group[0].toUpperCase()}${group.slice(1)} flag` : 'Flag',
      shown.filter(([, flag]) => flag.helpGroup === group).map(([name, flag]) => flagRow(name, flag)),
    );
  const argumentRows = Object.entries(args).map(([name, argument]) => [name.toUpperCase(), argument.description]);
  return [
    `## ${id}`,
    [`${summary}.`, description].filter(Boolean).join(' '),
    shell([`rendercrawl ${usage ?? id}`]),
    argumentRows.length > 0 && table('Argument', argumentRows),
    ...groups.map(tableFor),
    examples.length > 0 && shell(examples.map((example) => example.replace('<%= config.bin %>', 'rendercrawl'))),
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
