import * as Args from '@oclif/core/args';
import { Command } from '@oclif/core/command';
import * as Flags from '@oclif/core/flags';
import { parseCommandLine } from '../cli/command-line.js';
import { EXIT } from '../cli/exit.js';
import { columnsOf } from '../cli/terminal.js';
import type { CiService } from '../init/workflow.js';
import { printable } from '../text/printable.js';
import { wrap } from '../text/wrap.js';

const SERVICES: CiService[] = ['github', 'gitlab'];

export default class Init extends Command {
  static override id = 'init';
  static override summary = 'Write a config for this project, and a CI workflow if asked';
  static override description =
    'Knows Vite, Next.js, Astro, Nuxt, SvelteKit, Angular and plain folders of HTML. It never overwrites a file.';
  static override usage = 'init [DIR] [--ci [github|gitlab]]';
  static override examples = ['<%= config.bin %> init', '<%= config.bin %> init --ci'];
  static override args = {
    dir: Args.string({ description: "The project's folder (default: this one)", ignoreStdin: true }),
  };
  static override flags = {
    ci: Flags.string({
      summary: 'Also write a workflow for this CI service; --ci alone means github',
      helpValue: SERVICES.join('|'),
      options: SERVICES,
    }),
  };

  async run(): Promise<number> {
    // The parser knows no flag whose value may be left out.
    const isBare = (index: number): boolean => this.argv[index + 1]?.startsWith('-') ?? true;
    const argv = this.argv.map((word, index) => (word === '--ci' && isBare(index) ? '--ci=github' : word));
    const { args, flags } = await parseCommandLine(argv, Init);
    const { init } = await import('../init/index.js');
    for await (const text of init(args[0] ?? '.', flags.ci as CiService | undefined)) {
      for (const line of text.split('\n'))
        process.stdout.write(`${wrap(printable(line), columnsOf(process.stdout))}\n`);
    }
    return EXIT.passed;
  }
}
