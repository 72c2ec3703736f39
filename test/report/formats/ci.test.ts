import { createRequire } from 'node:module';
import { expect, test } from '@playwright/test';
import MarkdownIt from 'markdown-it';
import { audited, GONE, linked } from '../../support/audit.js';
import { at, doc } from '../../support/facts.js';
import { comparedShop, print, readXml, saying, shop } from '../support.js';

const require = createRequire(import.meta.url);
const Ajv = require('ajv');
const ajv = new Ajv({ schemaId: 'auto', format: 'full' }).addMetaSchema(
  require('ajv/lib/refs/json-schema-draft-04.json'),
);
const isSarif = ajv.compile(require('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'));

async function readSarif(result) {
  const log = JSON.parse(await print('sarif', result));
  expect(isSarif(log) || isSarif.errors).toBe(true);
  const [run] = log.runs;
  const urlOf = ({ locations: [{ physicalLocation }] }) => {
    const { uri, uriBaseId } = physicalLocation.artifactLocation;
    return new URL(uri, run.originalUriBaseIds[uriBaseId].uri).href;
  };
  return { ...run, results: run.results.map((each) => ({ ...each, url: urlOf(each) })) };
}

const FAILING_URLS = {
  junit: async (result) =>
    readXml(await print('junit', result))('testcase').flatMap(({ name, children }) =>
      children.some(({ tag }) => tag === 'failure') ? name : [],
    ),
  sarif: async (result) =>
    (await readSarif(result)).results.flatMap(({ level, url }) => (level === 'error' ? url : [])),
  github: async (result) => (await print('github', result)).match(/(?<=^::error .*Where: )[^%\n]+/gm) ?? [],
  markdown: async (result) => (await print('markdown', result)).match(/(?<=### ❌[^#]*Where: `)[^`]+/g) ?? [],
};

for (const [name, failingUrls] of Object.entries(FAILING_URLS)) {
  test(`${name} fails exactly what fails the run`, async () => {
    const paths = async (result) =>
      [...new Set<string>(await failingUrls(result))].map((url) => new URL(url).pathname).sort();
    expect(await paths(shop())).toEqual(['/gone', '/stock']);
    expect(await paths(shop({ failOn: 'warning' }))).toEqual(['/gone', '/old', '/stock']);
    expect(await paths(shop({ failOn: 'never' }))).toEqual([]);
    expect(await paths(comparedShop())).toEqual(['/stock']);
    expect(await paths(comparedShop({}, () => true))).toEqual([]);
  });
}

for (const name of ['terminal', 'markdown', 'github', 'junit']) {
  test(`${name} shows what is new, known, fixed and not compared`, async () => {
    const text = await print(name, comparedShop());
    expect(text).toMatch(/\d new, 1 known, 1 fixed, 1 not compared/);
    for (const [label, path] of Object.entries({
      new: '/stock',
      known: '/gone',
      fixed: '/mended',
      'not compared': '/far',
    })) {
      expect(text).toMatch(new RegExp(`${label}.*(\n\n.*)?${path}|${label}.*(\n\n.*){2}${path}`, 'i'));
    }
  });
}

test('sarif gives each result its state, and has none for what is fixed or was not checked', async () => {
  const { results, properties, tool } = await readSarif(comparedShop());
  expect(Object.fromEntries(results.map(({ url, baselineState }) => [url, baselineState]))).toEqual({
    [at('/gone')]: 'unchanged',
    [at('/stock')]: 'new',
    [at('/old')]: 'new',
  });
  expect(properties.fixed).toMatchObject([{ url: at('/mended') }]);
  expect(properties.notCompared).toMatchObject([{ url: at('/far') }]);
  expect(tool.driver.rules.map(({ id }) => id)).toEqual(expect.arrayContaining(results.map(({ ruleId }) => ruleId)));
});

test("sarif has what GitHub requires, within GitHub's limit of results", async () => {
  const result = shop();
  const { results, tool } = await readSarif(result);
  const hashes = new Set(results.map(({ partialFingerprints }) => partialFingerprints.primaryLocationLineHash));
  expect(hashes.size).toBe(results.length);
  for (const { locations } of results) expect(locations[0].physicalLocation.region.startLine).toBe(1);
  for (const { fullDescription, help } of tool.driver.rules) expect(fullDescription.text && help.text).toBeTruthy();

  const { findings } = result.report;
  result.report.findings = [...Array(25_000).fill({ ...findings[0], severity: 'info' }), findings[0]];
  const [run] = JSON.parse(await print('sarif', result)).runs;
  expect([run.results.length, run.results[0].level]).toEqual([25_000, 'error']);
  expect(run.invocations[0].toolExecutionNotifications[0].message.text).toContain('leaves out 1 finding');
});

test('sarif is valid without findings and with odd URLs, and its messages hold no link or placeholder', async () => {
  expect((await readSarif(audited({ '/': {} }))).results).toEqual([]);
  const [{ message }] = (await readSarif(saying('{0} [a](b) é'))).results;
  expect(message.text).not.toMatch(/\]\(|(?<!\{)\{(?!\{)/);
  expect(isSarif({ version: '2.1.0', runs: [{}] })).toBe(false);
});

test("junit's counts match its cases", async () => {
  const all = readXml(await print('junit', comparedShop()));
  const counts = { tests: all('testcase').length, failures: all('failure').length, skipped: all('skipped').length };
  expect(counts).toEqual({ tests: 10, failures: 1, skipped: 2 });
  for (const [name, count] of Object.entries(counts)) {
    expect(Number(all('testsuites')[0]?.[name])).toBe(count);
    expect(all('testsuite').reduce((sum, suite) => sum + Number(suite[name]), 0)).toBe(count);
  }
});

test('junit fails a finding whose URL was not requested on its own account', async () => {
  const result = audited(
    { '/': { links: ['/a#prices'] }, '/a': { doc: doc({ ids: ['top'] }) } },
    {},
    { failOn: 'warning' },
  );
  expect(await FAILING_URLS.junit(result)).toEqual([at('/a#prices')]);
});

test('markdown does not call an interrupted crawl a pass', async () => {
  expect(await print('markdown', audited({ '/': {} }))).toMatch(/^## ✅ rendercrawl passed/);
  expect(await print('markdown', audited({ '/': {} }, { stopReason: 'interrupted' }))).not.toContain('passed');
});

test('400 causes fit in a comment and in annotations, and the rest are counted', async () => {
  const long = (n) => [`/missing-${'x'.repeat(500)}-${n}`, GONE];
  const result = audited(linked(Object.fromEntries(Array.from({ length: 400 }, (_, n) => long(n)))));
  const text = await print('markdown', result);
  expect(text.length).toBeLessThan(65_536);
  expect(new MarkdownIt().render(text)).toContain('<p>More in the report: 380 broken-link</p>');
  expect(await print('github', result)).toContain('::error title=More in the report::350 broken-link\n');
});
