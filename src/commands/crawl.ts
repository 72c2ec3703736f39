import { resolve } from 'node:path';
import * as Args from '@oclif/core/args';
import { Command } from '@oclif/core/command';
import * as Flags from '@oclif/core/flags';
import { parseCommandLine } from '../cli/command-line.js';
import { EXIT, reportCode } from '../cli/exit.js';
import { configFlag, layersFrom, leadingWith, optionFlags, presetFlag } from '../cli/flags.js';
import { abortOnInterrupt } from '../cli/interrupt.js';
import { openInBrowser } from '../cli/open.js';
import { type Output, outputFlags, planOutputs, writeOutputs } from '../cli/outputs.js';
import { showProgress } from '../cli/progress.js';
import { layersFor } from '../cli/target.js';
import { parseOptions } from '../options/parse.js';
import { OPTION_NAMES, type Options } from '../options/schema.js';
import { PAGE_FILE } from '../report/formatter.js';

const COMMON_FLAGS = [
  'start-command',
  'baseline',
  'click',
  'storage-state',
  'exclude',
  'max-pages',
  'external',
  'fail-on',
  'format',
  'open',
];

export default class Crawl extends Command {
  static override id = 'crawl';
  static override summary = 'Open every page of a site in a browser and report what is broken';
  static override description =
    'Exits with 0 if nothing is at or above --fail-on, 1 if something is, 2 on bad input, ' +
    '3 if the site could not be crawled or too little of it judged, and 130 if interrupted.';
  static override usage = 'crawl <url|directory>... [flags]';
  static override examples = [
    '<%= config.bin %> crawl localhost:3000',
    '<%= config.bin %> crawl ./dist --spa --external skip',
    '<%= config.bin %> crawl example.com --exclude /archive --format json --output site.json',
  ];
  static override strict = false;
  static override args = { url: Args.string({ description: 'Start URLs, or one build directory', ignoreStdin: true }) };
  static override flags = leadingWith(COMMON_FLAGS, {
    config: configFlag,
    preset: presetFlag,
    ...optionFlags(OPTION_NAMES),
    ...outputFlags,
    open: Flags.boolean({ summary: 'Open index.html in your browser afterwards', helpGroup: 'output' }),
  });

  static async read(argv: string[]): Promise<{ options: Options; outputs: Output[]; opens: boolean }> {
    const { args, flags, tokens } = await parseCommandLine(argv, Crawl);
    const outputs = planOutputs(tokens);
    return {
      options: parseOptions(...(await layersFor(args, await layersFrom(flags)))),
      outputs,
      opens: flags.open === true,
    };
  }

  async run(): Promise<number> {
    const { options, outputs, opens } = await Crawl.read(this.argv);
    const signal = abortOnInterrupt();
    const [{ run }, display] = await Promise.all([import('../run/index.js'), showProgress(process.stderr)]);
    signal.addEventListener('abort', () => display.note('Stopping. Press Ctrl-C again to quit without a report.'));
    try {
      const hooks = { signal, onProgress: display.update, onNotice: display.note };
      const audited = await run(options, hooks).finally(display.stop);
      await writeOutputs(outputs, audited, options.out).finally(() => audited.close());
      if (opens && !signal.aborted) await openInBrowser(resolve(options.out, PAGE_FILE));
      return audited.report.stopReason === 'interrupted' ? EXIT.interrupted : reportCode(audited);
    } catch (error) {
      if (signal.aborted && error === signal.reason) return EXIT.interrupted;
      throw error;
    }
  }
}
