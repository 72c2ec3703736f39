import { countOutcomes } from '../../../src/model/drill.js';
import { briefOfDrill } from '../../../src/report/formats/brief/drill.js';
import { briefOfRecheck } from '../../../src/report/formats/brief/recheck.js';
import { format } from '../../../src/report/index.js';
import { audited, GONE, linked } from '../../support/audit.js';
import { at } from '../../support/facts.js';
import { filesIn } from '../../support/process.js';
import { expect, test } from '../../support/test.js';

const briefOf = async (result) => [...(await format('brief', result, { out: 'out', colour: false }))].join('');

test('a cause comes with its evidence, its URLs and its screenshot', async () => {
  const brief = JSON.parse(await briefOf(audited(linked({ '/gone': { ...GONE, screenshot: 'screenshots/a.png' } }))));
  expect(brief).toMatchObject({ verdict: 'failed', counts: { errors: 1 }, coverage: { complete: true, pages: 2 } });
  expect(brief.causes).toMatchObject([
    {
      rule: 'broken-link',
      fails: true,
      evidence: { status: 404 },
      urls: [at('/gone')],
      screenshot: 'out/screenshots/a.png',
    },
  ]);
});

test('it stays within a few KB on any site, and counts what it leaves out', async () => {
  const names = Array.from({ length: 600 }, (_, index) => `/${'語'.repeat(60)}${index.toString(26)}x`);
  const pages = Object.fromEntries(names.map((name, index) => [name, { status: 500 + (index % 40), second: true }]));
  const result = audited(linked(pages), { notices: names });
  const text = await briefOf(result);
  const { causes, more } = JSON.parse(text);
  expect(Buffer.byteLength(text)).toBeLessThanOrEqual(6000);
  expect(causes.length).toBeGreaterThan(1);
  expect(causes.length + more.causes).toBe(result.report.causes.length);
});

test('a recheck names what still fails, and a drill what fails it', () => {
  const [first, second] = audited(linked({ '/a': GONE, '/b': { status: 500, second: true } })).report.findings;
  const results = [
    { state: 'fixed', past: first },
    { state: 'unverified', past: second, reason: 'it timed out' },
  ];
  expect(JSON.parse(briefOfRecheck(results, 'error', 'out'))).toMatchObject({
    verdict: 'failed',
    coverage: { fixed: 1, unverified: 1 },
    causes: [{ state: 'unverified', reason: 'it timed out', urls: [second.url] }],
  });

  const trial = { page: at('/'), template: '/', usedBy: 1, fault: 'error', detail: 'Gone', flaggedBy: [] };
  const outcomes = ['blank', 'silent', 'unaffected'].map((outcome) => ({ ...trial, endpoint: `/${outcome}`, outcome }));
  const drill = {
    startUrls: [at('/')],
    results: outcomes,
    summary: countOutcomes(outcomes),
    untested: [],
    notices: [],
  };
  expect(JSON.parse(briefOfDrill(drill, ['silent'], 'out'))).toMatchObject({
    verdict: 'failed',
    causes: [
      { cause: '/silent', fails: true },
      { cause: '/blank', fails: false },
    ],
  });
  expect(JSON.parse(briefOfDrill({ ...drill, inconclusive: 'Little' }, [], 'out')).error.exitCode).toBe(3);
});

test('exit codes 2 and 3 print a JSON error, also in place of an earlier result', async ({ cli, serve, dir }) => {
  const site = await serve({ '/': { status: 403 } });
  const [bad, refused] = await Promise.all([
    cli(['recheck', '--no-such-flag', '--format=brief']),
    cli(['crawl', site.origin, '--no-render', '--format', 'brief', '--output', 'brief.json']),
  ]);
  expect([bad.code, JSON.parse(bad.stdout).error]).toMatchObject([2, { kind: 'input', exitCode: 2 }]);
  expect([refused.code, JSON.parse(filesIn(dir)['brief.json'])]).toMatchObject([
    3,
    { verdict: 'error', error: { exitCode: 3, message: expect.stringContaining('403') } },
  ]);
});
