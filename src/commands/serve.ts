import { once } from 'node:events';
import { Command } from '@oclif/core/command';
import * as Flags from '@oclif/core/flags';
import { parseCommandLine } from '../cli/command-line.js';
import { EXIT } from '../cli/exit.js';
import { optionFlags, REPEATABLE } from '../cli/flags.js';
import { abortOnInterrupt } from '../cli/interrupt.js';
import { environmentLayer, flagLayer } from '../options/layers.js';
import { parseOptions } from '../options/parse.js';
import { DEFAULTS, readSettings, type ServerSettings } from '../server/settings.js';
import { printable } from '../text/printable.js';

export default class Serve extends Command {
  static override id = 'serve';
  static override summary = 'Serve the web UI and the HTTP API';
  static override description = 'Runs until Ctrl-C or SIGTERM. Running crawls then keep what they have found.';
  static override usage = 'serve [flags]';
  static override examples = [
    '<%= config.bin %> serve',
    'RENDERCRAWL_TOKEN=$(openssl rand -hex 24) <%= config.bin %> serve --host 0.0.0.0 --allow-address 10.1.0.0/16',
  ];
  static override flags = {
    port: Flags.string({
      summary: `The port, also read from PORT; 0 takes a free one (default: ${DEFAULTS.port})`,
      helpValue: 'N',
      env: 'PORT',
    }),
    host: Flags.string({
      summary: `The address to listen on; any but loopback needs a token (default: ${DEFAULTS.host})`,
      helpValue: 'ADDRESS',
      env: 'RENDERCRAWL_HOST',
    }),
    data: Flags.string({
      summary: `The folder that keeps the crawls (default: ${DEFAULTS.data})`,
      helpValue: 'DIR',
      env: 'RENDERCRAWL_DATA',
    }),
    'max-running': Flags.string({
      summary: `Crawls that run at once (default: ${DEFAULTS.maxRunning})`,
      helpValue: 'N',
      env: 'RENDERCRAWL_MAX_RUNNING',
    }),
    'max-queued': Flags.string({
      summary: `Crawls that may wait for their turn (default: ${DEFAULTS.maxQueued})`,
      helpValue: 'N',
      env: 'RENDERCRAWL_MAX_QUEUED',
    }),
    token: Flags.string({
      summary: 'The secret that clients must send. RENDERCRAWL_TOKEN keeps it out of the process list',
      helpValue: 'TOKEN',
      helpGroup: 'access',
      env: 'RENDERCRAWL_TOKEN',
    }),
    'public-name': Flags.string({
      summary: 'A host name under which clients reach the server; needs a token',
      helpValue: 'NAME',
      helpGroup: 'access',
      ...REPEATABLE,
    }),
    'allow-address': Flags.string({
      summary: 'A private address or range that crawls may reach',
      helpValue: 'IP|CIDR',
      helpGroup: 'access',
      ...REPEATABLE,
    }),
    'allow-private': Flags.boolean({
      summary: 'Let crawls reach every private and loopback address, as they may by default on 127.0.0.1',
      helpGroup: 'access',
    }),
    ...optionFlags(['browser']),
  };

  async run(): Promise<number> {
    const { flags } = await parseCommandLine(this.argv, Serve);
    const { browser } = parseOptions(environmentLayer(process.env), flagLayer(flags));
    const settings = { ...readSettings(flags), browser };
    const stopped = once(abortOnInterrupt(), 'abort');
    const log = (text: string): void => void process.stderr.write(`${printable(text)}\n`);
    const { startServer } = await import('../server/index.js');
    const server = await startServer(settings, log);
    process.stdout.write(greeting(server.url, settings));
    await stopped;
    log('Stopping. Press Ctrl-C again to quit at once.');
    await server.close();
    return EXIT.passed;
  }
}

function greeting(url: string, { data, token, allowedRanges }: ServerSettings): string {
  const lines = [
    `rendercrawl is at ${url}`,
    `Crawls are kept in ${printable(data)}.`,
    token && 'Clients must send the token.',
    allowedRanges && `Crawls may reach only ${['public addresses', ...allowedRanges].join(', ')}.`,
  ];
  return `${lines.filter(Boolean).join('\n')}\n`;
}
