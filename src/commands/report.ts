import * as Args from '@oclif/core/args';
import { Command } from '@oclif/core/command';
import { parseCommandLine } from '../cli/command-line.js';
import { reportCode } from '../cli/exit.js';
import { configFlag, layersFrom, optionFlags, presetFlag } from '../cli/flags.js';
import { outputFlags, planOutputs, writeOutputs } from '../cli/outputs.js';
import { parseOptions } from '../options/parse.js';
import { auditSchema } from '../options/schema.js';

export default class Report extends Command {
  static override id = 'report';
  static override summary = 'Audit a saved crawl again and print it, without a browser or a network';
  static override usage = 'report [DIR] [flags]';
  static override examples = [
    '<%= config.bin %> report --fail-on warning',
    '<%= config.bin %> report nightly --format json',
  ];
  static override args = {
    dir: Args.string({ description: "The crawl's --out folder (default: rendercrawl-report)", ignoreStdin: true }),
  };
  static override flags = {
    config: configFlag,
    preset: presetFlag,
    ...optionFlags([...auditSchema.keyof().options, 'project', 'sourceMaps']),
    ...outputFlags,
  };

  async run(): Promise<number> {
    const { args, flags, tokens } = await parseCommandLine(this.argv, Report);
    const outputs = planOutputs(tokens);
    const layers = await layersFrom(flags);
    const dir = args[0] ?? parseOptions(...layers).out;
    const [{ reopen }, { requireMapFolder }] = await Promise.all([
      import('../run/index.js'),
      import('../run/sources.js'),
    ]);
    requireMapFolder({ sourceMaps: flags['source-maps'] as string | undefined });
    const audited = await reopen(dir, layers);
    await writeOutputs(outputs, audited, dir).finally(() => audited.close());
    return reportCode(audited);
  }
}
