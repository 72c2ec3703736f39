import { resolve } from 'node:path';
import * as Args from '@oclif/core/args';
import { Command } from '@oclif/core/command';
import * as Flags from '@oclif/core/flags';
import { parseCommandLine } from '../cli/command-line.js';
import { EXIT } from '../cli/exit.js';
import { choicesIn, configFlag, layersFrom, optionFlags, presetFlag, REPEATABLE } from '../cli/flags.js';
import { abortOnInterrupt } from '../cli/interrupt.js';
import { openInBrowser } from '../cli/open.js';
import { formatFlags, planOutputs, RESULT_FORMATS, writeResult } from '../cli/outputs.js';
import { showProgress } from '../cli/progress.js';
import { layersFor } from '../cli/target.js';
import { DRILL_OUTCOMES, FAULTS } from '../model/drill.js';
import { programLayer } from '../options/layers.js';
import { parseOptions } from '../options/parse.js';
import { flagOf, OPTION_NAMES, type OptionName, type Options } from '../options/schema.js';
import { PAGE_FILE } from '../report/formatter.js';

const DEFAULT_OUT = 'rendercrawl-drill';
/** A large application has thousands of trials, and those that come last repeat endpoints that have been tried. */
const DEFAULT_MAX_TIME_S = 540;
const NOT_OFFERED: OptionName[] = ['render', 'screenshots', 'parameterAudit', 'externalCache', 'externalCacheFile'];
/** A config that is written for `crawl` may set these, and they mean nothing here. */
const CRAWL_ONLY = {
  baseline: undefined,
  baselineDir: undefined,
  updateBaseline: false,
  resume: false,
  trace: false,
  parameterAudit: false,
};

export default class Drill extends Command {
  static override id = 'drill';
  static override summary = 'Make each data endpoint fail inside the browser, and show what visitors would see';
  static override description =
    'Exits with 1 if --fail-on-outcome names an outcome that occurred, and with 3 if little or nothing could be drilled.';
  static override usage = 'drill <url|directory>... [flags]';
  static override examples = [
    '<%= config.bin %> drill localhost:3000 --fault error,hang --fail-on-outcome blank,stuck',
  ];
  static override strict = false;
  static override args = { url: Args.string({ description: 'Start URLs, or one build directory', ignoreStdin: true }) };
  static override flags = {
    config: configFlag,
    preset: presetFlag,
    ...optionFlags(OPTION_NAMES.filter((name) => flagOf(name)?.group !== 'output' && !NOT_OFFERED.includes(name))),
    fault: Flags.string({
      ...REPEATABLE,
      summary: 'How requests fail: error (500), offline, hang or garbage (HTML under 200) (default: error)',
      helpValue: 'NAMES',
    }),
    'fail-on-outcome': Flags.string({
      ...REPEATABLE,
      summary: `Exit with 1 if one of these occurs: ${DRILL_OUTCOMES.join(', ')}`,
      helpValue: 'NAMES',
    }),
    sample: Flags.string({ summary: 'Pages to drill for each URL template and endpoint (default: 1)', helpValue: 'N' }),
    'max-time': Flags.string({
      summary: `Stop after this long, of which the crawl gets at most half (default: ${DEFAULT_MAX_TIME_S})`,
      helpValue: 'SECONDS',
    }),
    out: Flags.string({ summary: `The folder for the results (default: ${DEFAULT_OUT})`, helpValue: 'DIR' }),
    ...formatFlags(RESULT_FORMATS),
    open: Flags.boolean({ summary: 'Open index.html in your browser afterwards' }),
  };

  async run(): Promise<number> {
    const { args, flags, tokens } = await parseCommandLine(this.argv, Drill);
    const outputs = planOutputs(tokens, RESULT_FORMATS);
    const faults = choicesIn(flags, 'fault', FAULTS) ?? ['error'];
    const failing = choicesIn(flags, 'fail-on-outcome', DRILL_OUTCOMES) ?? [];
    const options = await optionsFrom(args, flags);
    const signal = abortOnInterrupt();
    const [{ drill }, { describeDrill }, { briefOfDrill }, display] = await Promise.all([
      import('../run/drill/index.js'),
      import('../report/formats/drilled.js'),
      import('../report/formats/brief/drill.js'),
      showProgress(process.stderr),
    ]);
    signal.addEventListener('abort', () => display.note('Stopping. Press Ctrl-C again to quit without a report.'));
    try {
      const hooks = { signal, onProgress: display.update, onNotice: display.note };
      const report = await drill(options, { faults }, hooks).finally(display.stop);
      await writeResult(outputs, options.out, {
        terminal: (settings) => describeDrill(report, settings),
        brief: () => briefOfDrill(report, failing, options.out),
        json: () => `${JSON.stringify(report, undefined, 2)}\n`,
      });
      if (report.stopReason === 'interrupted') return EXIT.interrupted;
      if (flags.open) await openInBrowser(resolve(options.out, PAGE_FILE));
      if (failing.some((outcome) => report.summary[outcome] > 0)) return EXIT.findings;
      return report.inconclusive ? EXIT.couldNotRun : EXIT.passed;
    } catch (error) {
      if (signal.aborted && error === signal.reason) return EXIT.interrupted;
      throw error;
    }
  }
}

/** The config's `out` and `sample` are the crawl's. Links to other sites have no part in a drill. */
async function optionsFrom(args: string[], flags: Record<string, unknown>): Promise<Options> {
  const layers = await layersFor(args, await layersFrom({ out: DEFAULT_OUT, sample: '1', ...flags }));
  return {
    ...parseOptions(programLayer({ external: 'skip', maxTime: DEFAULT_MAX_TIME_S }), ...layers),
    ...CRAWL_ONLY,
  };
}
