import * as Args from '@oclif/core/args';
import { Command } from '@oclif/core/command';
import * as Flags from '@oclif/core/flags';
import { parseCommandLine } from '../cli/command-line.js';
import { EXIT } from '../cli/exit.js';
import { columnsOf } from '../cli/terminal.js';
import { InputError } from '../errors.js';
import type { CiService } from '../init/ci/commands.js';
import { printable } from '../text/printable.js';
import { wrap } from '../text/wrap.js';

const CI_SERVICES: CiService[] = ['github', 'gitlab'];

export default class Init extends Command {
  static override id = 'init';
  static override summary = 'Write a config for this project, and a CI workflow if asked';
  static override description =
    'Knows Vite, Next.js, Astro, Nuxt, SvelteKit, Angular, React Router, a few others, and plain folders of HTML. It never overwrites a file.';
  static override usage = 'init [DIR] [--ci [github|gitlab]] [--preview] [--nightly URL]';
  static override examples = [
    '<%= config.bin %> init',
    '<%= config.bin %> init --ci',
    '<%= config.bin %> init --ci gitlab --nightly example.com',
  ];
  static override args = {
    dir: Args.string({ description: "The project's folder (default: this one)", ignoreStdin: true }),
  };
  static override flags = {
    ci: Flags.string({
      summary: 'Also write a workflow for this CI service; --ci alone means github',
      helpValue: CI_SERVICES.join('|'),
      options: CI_SERVICES,
    }),
    preview: Flags.boolean({ summary: 'Also write a job that crawls each deployed preview' }),
    nightly: Flags.string({
      summary: 'Also write a nightly job that crawls production at this address',
      helpValue: 'URL',
    }),
  };

  async run(): Promise<number> {
    // The parser knows no flag whose value may be left out.
    const isBare = (index: number): boolean => this.argv[index + 1]?.startsWith('-') ?? true;
    const argv = this.argv.map((word, index) => (word === '--ci' && isBare(index) ? '--ci=github' : word));
    const { args, flags } = await parseCommandLine(argv, Init);
    const { init } = await import('../init/index.js');
    const nightly = await productionUrl(flags.nightly as string | undefined);
    const order = { service: (flags.ci ?? 'github') as CiService, preview: flags.preview === true, nightly };
    for await (const text of init(args[0] ?? '.', flags.ci || flags.preview || nightly ? order : undefined)) {
      // An indented line is there to be copied.
      for (const line of text.split('\n'))
        process.stdout.write(
          `${wrap(printable(line), line.startsWith(' ') ? undefined : columnsOf(process.stdout))}\n`,
        );
    }
    return EXIT.passed;
  }
}

async function productionUrl(typed: string | undefined): Promise<string | undefined> {
  if (typed === undefined) return undefined;
  const url = (await import('../run/start-urls.js')).webAddress(typed);
  if (url.username === '' && url.password === '') return url.href;
  throw new InputError(
    '--nightly is written into the workflow, so it must hold no password. Give the job the secret RENDERCRAWL_BASIC_AUTH.',
  );
}
