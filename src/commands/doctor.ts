import { Command } from '@oclif/core/command';
import * as Flags from '@oclif/core/flags';
import { parseCommandLine } from '../cli/command-line.js';
import { describeHealth } from '../cli/diagnosis.js';
import { EXIT } from '../cli/exit.js';
import { configFlag, layersFrom, optionFlags } from '../cli/flags.js';
import { parseOptions } from '../options/parse.js';
import { checkBrowser, isReady } from '../visit/browser/setup/health.js';
import { repairBrowser } from '../visit/browser/setup/install.js';

export default class Doctor extends Command {
  static override id = 'doctor';
  static override summary = 'Check that a browser starts and draws pages, and say what is missing';
  static override description = 'Exits with 0 if pages can be rendered, and with 3 if not.';
  static override usage = 'doctor [--fix] [flags]';
  static override flags = {
    fix: Flags.boolean({ summary: "Install what is missing, from Playwright or the system's package manager" }),
    config: configFlag,
    ...optionFlags(['browser']),
  };

  async run(): Promise<number> {
    const { flags } = await parseCommandLine(this.argv, Doctor);
    const { browser } = parseOptions(...(await layersFrom(flags)));
    const check = () => checkBrowser(browser);
    const log = (text: string): void => void process.stderr.write(`${text}\n`);
    const health = await (flags.fix ? repairBrowser(check, log) : check());
    process.stdout.write(describeHealth(health, { triedToFix: flags.fix === true }));
    return isReady(health) ? EXIT.passed : EXIT.couldNotRun;
  }
}
