// The step of action.yml: turns the action's inputs into a command line, and crawls.
import { appendFileSync, existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { COMMANDS, main } from '../dist/cli/main.js';
import { ensureBrowser } from './setup.js';

const FLAG_INPUTS = ['start-command', 'baseline', 'fail-on', 'config', 'preset', 'out'];

const inputs = JSON.parse(process.env.ACTION_INPUTS ?? '{}');
const { ACTION_CACHE, ACTION_DEFAULT_BRANCH, GITHUB_EVENT_NAME, GITHUB_REF } = process.env;
const cache = inputs.cache === 'true' ? ACTION_CACHE : undefined;
const [baselineDir, linksFile] = ['baseline', 'external-links.json'].map((name) => cache && join(cache, name));
const compares = cache && !inputs.baseline?.trim();
// Other events, such as pull_request_target, name the default branch while they crawl something else.
const isOwnRun = ['push', 'schedule', 'workflow_dispatch'].includes(GITHUB_EVENT_NAME);
const keeps =
  compares && isOwnRun && (GITHUB_EVENT_NAME === 'schedule' || GITHUB_REF === `refs/heads/${ACTION_DEFAULT_BRANCH}`);

const words = [
  ...linesOf(inputs.url),
  ...FLAG_INPUTS.filter((name) => inputs[name]?.trim()).map((name) => `--${name}=${inputs[name].trim()}`),
  // "--max-pages 200" is meant as "--max-pages=200".
  ...linesOf(inputs.args).map((line) => line.replace(/^(--[\w-]+)\s+/, '$1=')),
];

const { default: Crawl } = await COMMANDS.crawl();
// Bad input gives nothing here; the command itself then explains it.
const options = (await Crawl.read(words).catch(() => undefined))?.options;

// What the user's flags or config say of these wins.
if (cache && !options?.externalCache) words.push('--external-cache=1d');
if (cache && !words.some((word) => word.startsWith('--external-cache-file')))
  words.push(`--external-cache-file=${linksFile}`);
if (compares && !options?.baselineDir)
  words.push(`--baseline-dir=${baselineDir}`, ...(keeps ? ['--update-baseline'] : []));
if (keeps && options?.screenshots === 'broken') words.push('--screenshots=templates');

if (options?.render && !options.browser) await ensureBrowser();

process.on('exit', (code) => {
  const report = resolve(options?.out ?? '.').replace(/[\r\n]/g, ' ');
  const outputs = [
    options && `report=${report}`,
    `exit-code=${code}`,
    keeps && existsSync(baselineDir) && 'has-baseline=true',
    cache && existsSync(linksFile) && 'has-links=true',
  ];
  if (process.env.GITHUB_OUTPUT) appendFileSync(process.env.GITHUB_OUTPUT, `${outputs.filter(Boolean).join('\n')}\n`);
});
await main(['crawl', ...words]);

function linesOf(text) {
  return (text ?? '')
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}
