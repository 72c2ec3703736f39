// The step of action.yml: turns the action's inputs into a command line, and crawls.
import { appendFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { COMMANDS, main } from '../dist/cli/main.js';
import { ensureBrowser } from './setup.js';

const FLAG_INPUTS = ['start-command', 'baseline', 'fail-on', 'config', 'preset', 'out'];

const inputs = JSON.parse(process.env.ACTION_INPUTS ?? '{}');
const words = [
  ...linesOf(inputs.url),
  ...FLAG_INPUTS.filter((name) => inputs[name]?.trim()).map((name) => `--${name}=${inputs[name].trim()}`),
  // "--max-pages 200" is meant as "--max-pages=200".
  ...linesOf(inputs.args).map((line) => line.replace(/^(--[\w-]+)\s+/, '$1=')),
];

const { default: Crawl } = await COMMANDS.crawl();
// Bad input gives nothing here; the command itself then explains it.
const options = (await Crawl.read(words).catch(() => undefined))?.options;
if (options?.render && !options.browser) await ensureBrowser();

process.on('exit', (code) => {
  const report = resolve(options?.out ?? '.').replace(/[\r\n]/g, ' ');
  const outputs = `${options ? `report=${report}\n` : ''}exit-code=${code}\n`;
  if (process.env.GITHUB_OUTPUT) appendFileSync(process.env.GITHUB_OUTPUT, outputs);
});
await main(['crawl', ...words]);

function linesOf(text) {
  return (text ?? '')
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}
