import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { findOnPath, playwrightCoreFolder } from './find.js';
import { type Health, isReady } from './health.js';

type Log = (text: string) => void;

interface PackageManager {
  name: string;
  refresh?: string;
  install: string;
  /** Alternatives, best first. The last is the one that every release has. */
  browsers: string[];
  fonts: string;
}

const PACKAGE_MANAGERS: PackageManager[] = [
  {
    name: 'apt-get',
    refresh: 'update',
    install: 'install -y --no-install-recommends',
    browsers: ['chromium-headless-shell', 'chromium'],
    fonts: 'fonts-liberation fonts-noto-color-emoji',
  },
  { name: 'dnf', install: 'install -y', browsers: ['chromium'], fonts: 'liberation-sans-fonts liberation-serif-fonts' },
  {
    name: 'apk',
    install: 'add --no-cache',
    browsers: ['chromium-headless-shell', 'chromium'],
    fonts: 'font-liberation',
  },
  { name: 'pacman', install: '-S --needed --noconfirm', browsers: ['chromium'], fonts: 'ttf-liberation' },
  { name: 'zypper', install: '--non-interactive install', browsers: ['chromium'], fonts: 'liberation-fonts' },
];

const PLAYWRIGHT_BROWSER = 'chromium-headless-shell';
/** Playwright tries a silent host several times, for half a minute each, so the host is tested first. */
const CONNECT_TIMEOUT_MS = 4000;

/** Tries each way of getting a browser until `check` is content, and returns its last answer. */
export async function repairBrowser(check: () => Promise<Health>, log: Log): Promise<Health> {
  let health = await check();
  if (health.state === 'broken' && health.isChosen) return health;
  if (health.state !== 'working' && (await download(log))) health = await check();
  if (isReady(health)) return health;

  const manager = packageManager();
  if (!manager) return health;
  const prefix = await rootPrefix();
  if (!prefix) {
    log(`Not using ${manager.name}: it needs root, or sudo without a password.`);
    return health;
  }
  for (const command of systemRemedies(manager, health)) {
    log(`Running ${[...prefix, ...command].join(' ')}`);
    if (await succeeds([...prefix, ...command])) health = await check();
    if (isReady(health)) break;
  }
  return health;
}

/**
 * Installs one of the system's packages, given its name for each package manager, if that needs no password.
 * @public bin/setup.js calls it, from dist/.
 */
export async function installPackage(names: Record<string, string>, log: Log): Promise<boolean> {
  const manager = packageManager();
  const name = manager && names[manager.name];
  const prefix = name && (await rootPrefix());
  if (!prefix) return false;
  let isInstalled = false;
  for (const command of [...refreshCommands(manager), [manager.name, ...manager.install.split(' '), name]]) {
    log(`Running ${[...prefix, ...command].join(' ')}`);
    isInstalled = await succeeds([...prefix, ...command]);
  }
  return isInstalled;
}

/** The command for a person to run, where `repairBrowser` cannot. */
export function manualCommand(health: Health): string {
  const manager = packageManager();
  if (!manager) return `npx playwright install ${PLAYWRIGHT_BROWSER}`;
  const sudo = process.getuid?.() === 0 ? '' : 'sudo ';
  const browser = health.state === 'working' ? undefined : manager.browsers.at(-1);
  const commands = [...refreshCommands(manager), installCommand(manager, browser)];
  return commands.map((command) => sudo + command.join(' ')).join(' && ');
}

function systemRemedies(manager: PackageManager, health: Health): string[][] {
  if (health.state === 'working') return [...refreshCommands(manager), installCommand(manager)];
  // Playwright's own build needs libraries, and Playwright knows their names for apt alone.
  const lacksLibraries = health.state === 'broken' && manager.name === 'apt-get';
  return [
    ...(lacksLibraries ? [playwrightCommand('install-deps')] : []),
    ...refreshCommands(manager),
    ...manager.browsers.map((browser) => installCommand(manager, browser)),
  ];
}

function refreshCommands({ name, refresh }: PackageManager): string[][] {
  return refresh ? [[name, refresh]] : [];
}

function installCommand({ name, install, fonts }: PackageManager, browser?: string): string[] {
  return [name, ...install.split(' '), ...(browser ? [browser] : []), ...fonts.split(' ')];
}

function playwrightCommand(action: string): string[] {
  return [process.execPath, join(playwrightCoreFolder(), 'cli.js'), action, PLAYWRIGHT_BROWSER];
}

function packageManager(): PackageManager | undefined {
  return PACKAGE_MANAGERS.find(({ name }) => findOnPath(name));
}

/** What to put before a command to run it as root, if that needs no password. */
async function rootPrefix(): Promise<string[] | undefined> {
  if (process.getuid?.() === 0) return [];
  return (await succeeds(['sudo', '-n', 'true'], 'ignore')) ? ['sudo', '-n'] : undefined;
}

async function download(log: Log): Promise<boolean> {
  const { env } = process;
  if (env.PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD && !['0', 'false'].includes(env.PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD)) {
    log("Not trying Playwright's download: PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD is set.");
    return false;
  }
  const source = env.PLAYWRIGHT_CHROMIUM_DOWNLOAD_HOST || env.PLAYWRIGHT_DOWNLOAD_HOST || 'https://cdn.playwright.dev';
  const proxy = env.https_proxy || env.HTTPS_PROXY || env.npm_config_https_proxy || env.npm_config_proxy;
  const firstHops = proxy ? [source, proxy] : [source];
  if (!(await Promise.all(firstHops.map(acceptsConnections))).includes(true)) {
    log("Not trying Playwright's download: its server cannot be reached.");
    return false;
  }
  log("Downloading Playwright's headless Chromium");
  // Its own output on failure is a stack trace for each try, and the system's packages are still to be tried.
  const isInstalled = await succeeds(playwrightCommand('install'), 'ignore');
  if (!isInstalled) log(`The download failed. To see why, run "npx playwright install ${PLAYWRIGHT_BROWSER}".`);
  return isInstalled;
}

async function acceptsConnections(address: string): Promise<boolean> {
  const url = URL.parse(address.includes('://') ? address : `http://${address}`);
  if (!url) return false;
  const port = Number(url.port || (url.protocol === 'https:' ? 443 : 80));
  const socket = connect({ host: url.hostname.replace(/^\[|\]$/g, ''), port });
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(CONNECT_TIMEOUT_MS) });
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

/** An installer's output goes to stderr, since stdout is for results. */
async function succeeds([program = '', ...args]: string[], output: 2 | 'ignore' = 2): Promise<boolean> {
  // Playwright would otherwise delete builds that it believes no project uses.
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive', PLAYWRIGHT_SKIP_BROWSER_GC: '1' };
  const child = spawn(program, args, { env, stdio: ['ignore', output, output] });
  const [code] = await once(child, 'close').catch(() => []);
  return code === 0;
}
