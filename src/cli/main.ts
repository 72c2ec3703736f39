import type { Command } from '@oclif/core/command';
import { Config } from '@oclif/core/config';
import { InputError } from '../errors.js';
import { ROOT, VERSION } from '../package.js';
import { closest } from '../text/suggest.js';
import { EXIT, exitWith, explainFailure } from './exit.js';

type CommandClass = new (argv: string[], config: Config) => Command & { run(): Promise<number> };

/** Each command's `run` resolves with its exit code. */
export const COMMANDS: Record<string, () => Promise<{ default: CommandClass }>> = {
  init: () => import('../commands/init.js'),
  crawl: () => import('../commands/crawl.js'),
  recheck: () => import('../commands/recheck.js'),
  drill: () => import('../commands/drill.js'),
  report: () => import('../commands/report.js'),
  comment: () => import('../commands/comment.js'),
  serve: () => import('../commands/serve.js'),
  worker: () => import('../commands/worker.js'),
  doctor: () => import('../commands/doctor.js'),
};

const HELP_FLAGS = ['--help', '-h'];

/** Runs a command line and ends the process. */
export async function main(argv: string[]): Promise<never> {
  ignoreStreamErrors();
  process.on('uncaughtException', (error) => process.exit(explainFailure(error, argv)));
  return exitWith(await dispatch(argv).catch((error) => explainFailure(error, argv)));
}

async function dispatch([name = 'help', ...argv]: string[]): Promise<number> {
  if (['--version', '-v', 'version'].includes(name)) {
    process.stdout.write(`rendercrawl/${VERSION} ${process.platform}-${process.arch} node-${process.version}\n`);
    return EXIT.passed;
  }
  if (name === 'help' || HELP_FLAGS.includes(name)) return showHelp(argv[0]);
  if (asksForHelp(argv)) return showHelp(name);
  const { default: Chosen } = await commandNamed(name)();
  // oclif adds a listener on import that throws.
  ignoreStreamErrors();
  // Loading oclif's config would import every command and look for plugins. Only the help needs that.
  return new Chosen(argv, new Config({ root: ROOT })).run();
}

/** Whoever writes a result hears of a failure by callback, and progress that nobody reads must not end a crawl. */
function ignoreStreamErrors(): void {
  for (const stream of [process.stdout, process.stderr]) stream.removeAllListeners('error').on('error', () => {});
}

export function asksForHelp(argv: string[]): boolean {
  return argv.some((word) => HELP_FLAGS.includes(word));
}

async function showHelp(name: string | undefined): Promise<number> {
  if (name !== undefined) commandNamed(name);
  const { Help, settings } = await import('@oclif/core');
  settings.enableAutoTranspile = false;
  const config = await Config.load({ root: ROOT, userPlugins: false, devPlugins: false });
  await new Help(config).showHelp(name === undefined ? [] : [name]);
  return EXIT.passed;
}

function commandNamed(name: string): (typeof COMMANDS)[string] {
  const load = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (load) return load;
  const names = Object.keys(COMMANDS);
  // Anything but a plain word is an address or a flag, and may hold a password.
  if (!/^[a-z][\w-]*$/i.test(name)) {
    throw new InputError(`A command must come first (${names.join(', ')}). Did you mean "rendercrawl crawl <url>"?`);
  }
  const suggestion = closest(name, names);
  const hint = suggestion ? `Did you mean "${suggestion}"?` : `The commands are ${names.join(', ')}.`;
  throw new InputError(`"${name}" is not a command. ${hint}`);
}
