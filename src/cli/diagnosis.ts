import { printable } from '../text/printable.js';
import { isHeadlessShell } from '../visit/browser/setup/find.js';
import { type Health, isReady } from '../visit/browser/setup/health.js';
import { manualCommand } from '../visit/browser/setup/install.js';
import { coloursFor } from './terminal.js';

type Line = [mark: 'ok' | 'note' | 'fail', subject: string, text: string];

const SANDBOX: Record<(Health & { state: 'working' })['sandbox'], Line> = {
  on: ['ok', 'Sandbox', 'works'],
  root: ['note', 'Sandbox', 'off, because it cannot work as root. Crawl sites you do not trust as another user.'],
  unavailable: [
    'note',
    'Sandbox',
    'off, because the browser does not start with it. The system or container may forbid user namespaces.',
  ],
};

/** What `doctor` prints. */
export function describeHealth(health: Health, { triedToFix }: { triedToFix: boolean }): string {
  const { green, yellow, red } = coloursFor(process.stdout);
  const marks = { ok: green('✓'), note: yellow('!'), fail: red('✗') };
  const lines: Line[] = [['ok', 'Node.js', process.versions.node], ...linesFor(health)];
  const table = lines.map(([mark, subject, text]) => `${marks[mark]} ${subject.padEnd(8)} ${printable(text)}`);
  return [...table, '', advice(health, triedToFix), ''].join('\n');
}

function linesFor(health: Health): Line[] {
  if (health.state === 'missing') return [['fail', 'Browser', 'no Chromium, Chrome or Edge was found']];
  if (health.state === 'broken') return [['fail', 'Browser', health.reason]];
  const speed: Line = ['note', 'Speed', "Chromium's headless shell renders a page with about half the CPU."];
  return [
    ['ok', 'Browser', `${health.version} at ${health.path}`],
    ...(isHeadlessShell(health.path) ? [] : [speed]),
    health.drawsText ? ['ok', 'Fonts', 'text is drawn'] : ['fail', 'Fonts', 'none, so pages would show no text'],
    SANDBOX[health.sandbox],
  ];
}

function advice(health: Health, triedToFix: boolean): string {
  if (health.state === 'broken' && health.isChosen) {
    return 'Name another with --browser or RENDERCRAWL_BROWSER, or name none and run "rendercrawl doctor --fix".';
  }
  if (isReady(health)) return 'Ready to crawl.';
  const lead = triedToFix ? 'It could not be installed from here. Run:' : 'Run "rendercrawl doctor --fix", or:';
  return `${lead}\n\n  ${manualCommand(health)}\n\n"rendercrawl crawl --no-render" works without a browser.`;
}
