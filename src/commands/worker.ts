import { hostname } from 'node:os';
import { Command } from '@oclif/core/command';
import * as Flags from '@oclif/core/flags';
import { parseCommandLine } from '../cli/command-line.js';
import { EXIT } from '../cli/exit.js';
import { configFlag, layersFrom, optionFlags, REPEATABLE } from '../cli/flags.js';
import { abortOnInterrupt } from '../cli/interrupt.js';
import { concurrencyFor } from '../crawl/concurrency.js';
import { InputError } from '../errors.js';
import { parseOptions } from '../options/parse.js';
import type { Options } from '../options/schema.js';
import { printable } from '../text/printable.js';
import { loadAccess } from '../visit/access.js';
import type { WorkerSettings } from '../visit/queue/assignment.js';

export default class Worker extends Command {
  static override id = 'worker';
  static override summary = 'Visit pages for the crawls that run with the same --redis';
  static override description =
    'Runs until it is stopped, then finishes the pages that it has open and exits with 0. ' +
    'It takes its settings from each crawl, except for these.';
  static override usage = 'worker --redis URL [flags]';
  static override examples = [
    '<%= config.bin %> worker --redis redis://queue.internal:6379',
    '<%= config.bin %> worker --redis redis://queue.internal --storage-state state.json --origin https://app.example.com',
  ];
  static override flags = {
    config: configFlag,
    ...optionFlags([
      'redis',
      'concurrency',
      'browser',
      'header',
      'basicAuth',
      'storageState',
      'login',
      'proxy',
      'caCert',
    ]),
    origin: Flags.string({
      summary: 'Send credentials to this origin only',
      helpValue: 'URL',
      helpGroup: 'access',
      ...REPEATABLE,
    }),
  };

  async run(): Promise<number> {
    const { flags } = await parseCommandLine(this.argv, Worker);
    const options = parseOptions(...(await layersFrom(flags)));
    if (options.redis === undefined) throw new InputError('A worker needs --redis, such as redis://localhost:6379.');
    const origins = ((flags.origin as string[] | undefined) ?? []).map(parseOrigin);
    await checkFiles(options);
    const [{ runWorker }, { openLocalVisitor }] = await Promise.all([
      import('../visit/queue/worker.js'),
      import('../visit/queue/local-visitor.js'),
    ]);
    const settings: WorkerSettings = {
      name: `${hostname()}/${process.pid}`,
      secrets: options,
      origins,
      slotsFor: ({ render }) => concurrencyFor({ ...options, render }, [])(),
      openVisitor: (terms, policy) => openLocalVisitor(terms, policy, { browser: options.browser, notice: log }),
      log,
    };
    await runWorker(options.redis, settings, abortOnInterrupt());
    return EXIT.passed;
  }
}

function log(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

function parseOrigin(text: string): URL {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(new URL(text).origin);
  throw new InputError('--origin must look like https://example.com.');
}

/** Now, and not when the first crawl arrives. */
async function checkFiles(options: Options): Promise<void> {
  await loadAccess(options, { isTrusted: () => false, startUrls: [] });
  if (options.browser === undefined) return;
  const { findBrowser } = await import('../visit/browser/setup/find.js');
  await findBrowser(options.browser);
}
