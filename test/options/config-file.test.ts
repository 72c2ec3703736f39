import { readConfigFile } from '../../src/options/config-file.js';
import { savedForms } from '../support/encodings.js';
import { expect, test } from '../support/input.js';

const DATA = { maxPages: 5, exclude: ['/café'] };
const JSON_TEXT = JSON.stringify(DATA, null, 2);
const YAML_TEXT = 'maxPages: 5\nexclude:\n  - /café\n';

for (const [extension, content] of Object.entries({
  json: '{\n  // Enough for a preview\n  "maxPages": 5,\n  "exclude": ["/café",],\n}',
  yaml: YAML_TEXT,
  yml: YAML_TEXT,
  js: `module.exports = ${JSON_TEXT}`,
  mjs: `export default async () => (${JSON_TEXT})`,
})) {
  test(`finds rendercrawl.config.${extension}`, async ({ file, dir }) => {
    const path = await file(`rendercrawl.config.${extension}`, content);
    expect(await readConfigFile(undefined, dir)).toEqual({ path, data: DATA });
  });
}

test('needs no config, and does not choose between two', async ({ file, dir }) => {
  expect(await readConfigFile(undefined, dir)).toBeUndefined();
  await file('rendercrawl.config.json', '{}');
  await file('rendercrawl.config.yaml', '');
  await expect(readConfigFile(undefined, dir)).rejects.toThrow(/config\.json and rendercrawl\.config\.yaml.*--config/);
});

test('reads JSON and YAML however they were saved', async ({ file, dir }) => {
  for (const [name, text] of Object.entries({ 'a.json': JSON_TEXT, 'a.yaml': YAML_TEXT })) {
    for (const [form, bytes] of savedForms(text)) {
      await file(name, bytes);
      expect((await readConfigFile(name, dir))?.data, `${name} in ${form}`).toEqual(DATA);
    }
  }
});

test('names the line and the cause of a fault, and quotes nothing', async ({ file, dir }) => {
  const faults: [string, string | Buffer, RegExp][] = [
    ['comma.json', '{\n"basicAuth": "me:hunter2"\n"maxPages": 1}', /line 3, column 1: a comma is missing/],
    ['quotes.json', '{\n"basicAuth": “me:hunter2”}', /line 2.*straight double quotes/],
    ['path.json', '{"out": "C:\\hunter2"}', /line 1.*backslash/],
    ['cut.json', '{"basicAuth": "me:hunter2"', /closing }/],
    ['deep.json', '['.repeat(100_000), /nested too deeply/],
    ['russian.yaml', Buffer.from('# \xec\xe8\xf0\nexclude: [/\xec\xe8\xf0]', 'latin1'), /Line 2 .* as UTF-8/],
    ['empty.json', ' \n', /is empty/],
    ['binary.json', Buffer.from('PK\x03\x04\x14\0\0\0\x08\0\0\0hunter2 and more'), /not a text file/],
    ['tab.yaml', 'header:\n\t- "X: hunter2"', /line 2.*not tabs/],
    ['twice.yaml', 'basicAuth: a:hunter2\nbasicAuth: b:hunter2', /line 2.*set twice/],
    ['glob.yaml', 'exclude:\n  - *.hunter2', /line 2.*starts with \*/],
    ['silent.mjs', 'export const maxPages = 1', /exports no options/],
    ['typed.ts', 'export default {}', /JSON, YAML or JavaScript/],
  ];
  for (const [name, content, message] of faults) {
    await file(name, content);
    const error = await readConfigFile(name, dir).catch((thrown) => thrown);
    expect(error, name).toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
    expect(error.message).not.toContain('hunter2');
  }
  await expect(readConfigFile('missing.json', dir)).rejects.toThrow(/missing\.json: there is no such file/);
  await expect(readConfigFile('.', dir)).rejects.toThrow(/it is a folder/);
});

// Through the CLI, because the test runner rewrites the modules that it loads, and their line numbers with them.
test('a config that throws is refused with its line', async ({ file, cli }) => {
  await file('throws.mjs', '\nthrow new Error("no token")');
  const { code, stderr } = await cli(['crawl', './site', '--config', 'throws.mjs']);
  expect(stderr).toContain('failed to load at line 2: no token');
  expect(code).toBe(2);
});
