import * as Args from '@oclif/core/args';
import { Command } from '@oclif/core/command';
import * as Flags from '@oclif/core/flags';
import { parseCommandLine } from '../cli/command-line.js';
import { EXIT } from '../cli/exit.js';
import { configFlag, layersFrom } from '../cli/flags.js';
import { parseOptions } from '../options/parse.js';
import { printable } from '../text/printable.js';

export default class Comment extends Command {
  static override id = 'comment';
  static override summary = "In a CI job, put the saved crawl's result on the pull request, in place of the last one";
  static override description =
    'Needs GITHUB_TOKEN or GITLAB_TOKEN. If it may not comment, it says so and exits with 0.';
  static override usage = 'comment [DIR] [flags]';
  static override args = {
    dir: Args.string({ description: "The crawl's --out folder (default: rendercrawl-report)", ignoreStdin: true }),
  };
  static override flags = {
    config: configFlag,
    name: Flags.string({ summary: 'A name for this job, so that several jobs each keep a comment', helpValue: 'NAME' }),
    link: Flags.string({ summary: "The report's address (default: the job's artifacts)", helpValue: 'URL' }),
  };

  async run(): Promise<number> {
    const { args, flags } = await parseCommandLine(this.argv, Comment);
    const out = args[0] ?? parseOptions(...(await layersFrom(flags))).out;
    const { comment } = await import('../cli/comment/index.js');
    const outcome = await comment(out, {
      name: flags.name as string | undefined,
      link: flags.link as string | undefined,
    });
    process.stdout.write(`${printable(outcome)}\n`);
    return EXIT.passed;
  }
}
