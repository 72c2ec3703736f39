// Scores the built CLI as a gate for pull requests. See README.md.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Finding, Report } from '../../../src/index.js';
import { type Bug, build, type Project } from './project.js';

const CLI = join(import.meta.dirname, '..', '..', '..', 'bin', 'run.js');
const PORTS = { baseline: 7410, pullRequest: 7411 };
const ABOUT_A_TARGET = /^broken-(link|resource|endpoint|form)$/;

const { values, positionals: flags } = parseArgs({
  options: { only: { type: 'string', multiple: true } },
  allowPositionals: true,
});
const score = { bugs: 0, caught: 0, clues: 0, harmless: 0, passed: 0, falseAlarms: 0 };
for (const name of values.only ?? readdirSync(join(import.meta.dirname, 'projects'))) {
  scoreProject(name, (await import(`./projects/${name}/changes.js`)).default);
}
console.log(
  `Caught ${score.caught} of ${score.bugs} bugs, ${score.clues} with their clue. ` +
    `Passed ${score.passed} of ${score.harmless} harmless pull requests. False alarms: ${score.falseAlarms}.`,
);

function scoreProject(name: string, project: Project): void {
  const healthy = build(name, project, 'healthy', []);
  noteAlarms(`${name} healthy`, failuresOf(healthy, PORTS.baseline));
  const againstBaseline = (folder: string): Finding[] =>
    failuresOf(folder, PORTS.pullRequest, '--baseline', join(healthy, 'report', 'report.json'));
  for (const [variant, bugs] of Object.entries(project.bad)) {
    const wanted = bugs.filter(({ needsClick }) => !needsClick || flags.includes('--click'));
    if (wanted.length === 0) continue;
    const failures = againstBaseline(
      build(
        name,
        project,
        variant,
        wanted.flatMap(({ edits }) => edits),
      ),
    );
    for (const bug of wanted) {
      const own = failures.filter((finding) => isAbout(finding, bug));
      const hasClue = own.some((finding) => bug.clue.test(JSON.stringify(finding)));
      score.bugs++;
      score.caught += Number(own.length > 0);
      score.clues += Number(hasClue);
      if (!hasClue) console.log(`${name} ${variant}: ${own.length > 0 ? 'no clue' : 'missed'}: ${bug.seen}`);
    }
    noteAlarms(
      `${name} ${variant}`,
      failures.filter((finding) => !wanted.some((bug) => isAbout(finding, bug))),
    );
  }
  for (const [variant, edits] of Object.entries(project.harmless)) {
    const failures = againstBaseline(build(name, project, variant, edits));
    score.harmless++;
    score.passed += Number(failures.length === 0);
    noteAlarms(`${name} ${variant}`, failures);
  }
}

function failuresOf(folder: string, port: number, ...more: string[]): Finding[] {
  const site = [`127.0.0.1:${port}`, '--start-command', `node server.js ${port}`, '--external', 'skip'];
  const args = [CLI, 'crawl', ...site, '--out', 'report', ...flags, ...more];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  if (status !== 0 && status !== 1) throw new Error(`The crawl of ${folder} ended with ${status}.\n${stderr}`);
  const { findings }: Report = JSON.parse(readFileSync(join(folder, 'report', 'report.json'), 'utf8'));
  return findings.filter(({ severity, baseline }) => severity === 'error' && baseline !== 'known');
}

function isAbout({ rule, url, referrers }: Finding, { pages }: Bug): boolean {
  return [url, ...(ABOUT_A_TARGET.test(rule) ? referrers : [])].some((one) => pages.test(new URL(one).pathname));
}

function noteAlarms(label: string, findings: Finding[]): void {
  score.falseAlarms += findings.length;
  for (const { rule, url, message } of findings) console.log(`${label}: false alarm: ${rule} ${url}: ${message}`);
}
