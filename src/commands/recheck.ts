import * as Args from '@oclif/core/args';
import { Command } from '@oclif/core/command';
import { parseCommandLine } from '../cli/command-line.js';
import { EXIT, verdictCode } from '../cli/exit.js';
import { configFlag, layersFrom, optionFlags, presetFlag } from '../cli/flags.js';
import { forLog } from '../cli/github-actions.js';
import { abortOnInterrupt } from '../cli/interrupt.js';
import { formatFlags, planOutputs, RESULT_FORMATS, writeResult } from '../cli/outputs.js';
import { layersFor } from '../cli/target.js';
import { columnsOf } from '../cli/terminal.js';
import { parseOptions } from '../options/parse.js';
import { flagOf, OPTION_NAMES, type OptionName } from '../options/schema.js';
import { wrap } from '../text/wrap.js';

/** What to load is settled by the saved crawl. These say how to get there, and what fails the run. */
const GROUPS: (string | undefined)[] = ['server', 'access'];
const OTHERS: OptionName[] = ['failOn', 'project', 'timeout', 'browser', 'concurrency', 'rateLimit', 'retries'];

export default class Recheck extends Command {
  static override id = 'recheck';
  static override summary = 'Check which errors of the crawl saved in DIR are fixed, without crawling again';
  static override description =
    'Leaves the saved report as it is. Exits with 0 if all are fixed, 1 if one still fails or could not be verified ' +
    '(unless the baseline has it), 2 on bad input, and 3 if the site could not be reached.';
  static override usage = 'recheck [DIR] [flags]';
  static override args = {
    dir: Args.string({ description: "The crawl's --out folder (default: rendercrawl-report)", ignoreStdin: true }),
  };
  static override flags = {
    config: configFlag,
    preset: presetFlag,
    ...optionFlags(OPTION_NAMES.filter((name) => OTHERS.includes(name) || GROUPS.includes(flagOf(name)?.group))),
    ...formatFlags(RESULT_FORMATS),
  };

  async run(): Promise<number> {
    const { args, flags, tokens } = await parseCommandLine(this.argv, Recheck);
    const outputs = planOutputs(tokens, RESULT_FORMATS);
    const given = await layersFrom(flags);
    const out = args[0] ?? parseOptions(...given).out;
    const layers = await layersFor(await savedTargetIn(out), given);
    const signal = abortOnInterrupt();
    const { stderr } = process;
    const onNotice = (text: string): void => void stderr.write(forLog(`${wrap(text, columnsOf(stderr))}\n`));
    const [{ recheck }, { describeRecheck }, { briefOfRecheck }] = await Promise.all([
      import('../run/recheck/index.js'),
      import('../report/formats/rechecked.js'),
      import('../report/formats/brief/recheck.js'),
    ]);
    try {
      const { results, failOn } = await recheck(out, layers, { signal, onNotice });
      await writeResult(outputs, out, {
        terminal: (settings) => describeRecheck(results, settings),
        brief: () => briefOfRecheck(results, failOn, out),
        json: () => `${JSON.stringify({ results }, undefined, 2)}\n`,
      });
      return verdictCode(
        results.flatMap(({ state, past }) => (state === 'fixed' ? [] : past)),
        failOn,
      );
    } catch (error) {
      if (signal.aborted && error === signal.reason) return EXIT.interrupted;
      throw error;
    }
  }
}

/** What the saved crawl was aimed at, which need not be the config's site. */
async function savedTargetIn(out: string): Promise<string[]> {
  const [{ Store }, { databasePath }] = await Promise.all([import('../store/store.js'), import('../store/folder.js')]);
  const store = Store.read(databasePath(out));
  const urls = store?.record().options.urls as string[] | undefined;
  store?.close();
  return urls ?? [];
}
