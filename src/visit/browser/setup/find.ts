import { accessSync, constants, existsSync, readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { RunError } from '../../../errors.js';

const HEADLESS_SHELLS = ['chromium-headless-shell', 'chrome-headless-shell', 'headless_shell'];

// Ubuntu's chromium-browser is often a stub that only asks for a snap, so it comes after Chrome.
const FULL_BROWSERS = [
  'chromium',
  'google-chrome-stable',
  'google-chrome',
  'chrome',
  'chromium-browser',
  'microsoft-edge-stable',
  'microsoft-edge',
  'msedge',
];

/**
 * The path of the browser to drive. Headless shells come first: they render a page with half the CPU.
 * Only the file system is consulted, since this runs at the start of every crawl.
 */
export async function findBrowser(explicit?: string): Promise<string> {
  if (explicit) return chosenBrowser(explicit, '--browser');
  if (process.env.RENDERCRAWL_BROWSER) return chosenBrowser(process.env.RENDERCRAWL_BROWSER, 'RENDERCRAWL_BROWSER');
  for (const path of installedBrowsers()) return path;
  throw new RunError(
    'No browser found. Run `rendercrawl doctor --fix` to install one, or name a Chromium, Chrome or Edge with --browser.',
  );
}

export function isHeadlessShell(path: string): boolean {
  return /headless[-_]shell/i.test(basename(path));
}

/** Every browser on this machine, best first. */
export function* installedBrowsers(): Generator<string> {
  yield* playwrightBuilds('chromium_headless_shell', HEADLESS_SHELLS);
  for (const name of [...HEADLESS_SHELLS, ...FULL_BROWSERS]) {
    const path = findOnPath(name);
    if (path) yield path;
  }
  yield* applications().filter(isExecutable);
  yield* playwrightBuilds('chromium', ['chrome']);
}

export function findOnPath(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder, executableName(name))).find(isExecutable);
}

function chosenBrowser(choice: string, source: string): string {
  const isName = basename(choice) === choice;
  const path = (isName && findOnPath(choice)) || insideBundle(resolve(choice));
  if (isExecutable(path)) return path;
  const missing = isName ? 'is not on PATH' : 'does not exist';
  const problem = existsSync(path) ? 'is not an executable file' : missing;
  throw new RunError(
    `The browser "${choice}" (${source}) ${problem}. Name the executable of Chromium, Chrome or Edge, ` +
      `or drop ${source} and run \`rendercrawl doctor --fix\`.`,
  );
}

/** On macOS people name the application, which is a folder. */
function insideBundle(path: string): string {
  return path.endsWith('.app') ? join(path, 'Contents', 'MacOS', basename(path, '.app')) : path;
}

/** Browsers that install outside PATH. Linux packages all put theirs on it. */
function applications(): string[] {
  if (process.platform === 'darwin') {
    const folders = ['/Applications', join(homedir(), 'Applications')];
    return ['Chromium', 'Google Chrome', 'Microsoft Edge'].flatMap((name) =>
      folders.map((folder) => insideBundle(join(folder, `${name}.app`))),
    );
  }
  if (process.platform === 'win32') {
    const folders = ['LOCALAPPDATA', 'PROGRAMFILES', 'PROGRAMFILES(X86)'].flatMap((name) => process.env[name] ?? []);
    return [
      'Chromium/Application/chrome.exe',
      'Google/Chrome/Application/chrome.exe',
      'Microsoft/Edge/Application/msedge.exe',
    ].flatMap((file) => folders.map((folder) => join(folder, file)));
  }
  return [];
}

/** Finished downloads, newest first. They lie at `<cache>/<product>-<revision>/<platform>/<executable>`. */
function playwrightBuilds(product: string, names: string[]): string[] {
  return childrenOf(playwrightCache())
    .filter((build) => basename(build).startsWith(`${product}-`) && existsSync(join(build, 'INSTALLATION_COMPLETE')))
    .sort((a, b) => revisionOf(b) - revisionOf(a))
    .flatMap(childrenOf)
    .flatMap((folder) => names.map((name) => join(folder, executableName(name))))
    .filter(isExecutable);
}

function revisionOf(build: string): number {
  return Number(/\d+$/.exec(build)?.[0] ?? 0);
}

/** Playwright's API gives no path for its headless shell, so this follows the locations that it documents. */
function playwrightCache(): string {
  const { PLAYWRIGHT_BROWSERS_PATH: chosen, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (chosen === '0') return join(playwrightCoreFolder(), '.local-browsers');
  if (chosen) return resolve(chosen);
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'ms-playwright');
  if (process.platform === 'win32') return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'ms-playwright');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'ms-playwright');
}

export function playwrightCoreFolder(): string {
  const playwright = createRequire(import.meta.url).resolve('playwright/package.json');
  return dirname(createRequire(playwright).resolve('playwright-core/package.json'));
}

function childrenOf(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

function executableName(name: string): string {
  return process.platform === 'win32' && !/\.exe$/i.test(name) ? `${name}.exe` : name;
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
