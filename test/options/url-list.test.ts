import iconv from 'iconv-lite';
import { readUrlList } from '../../src/options/url-list.js';
import { savedForms } from '../support/encodings.js';
import { expect, test } from '../support/input.js';

const A = 'https://site.test/';
const B = 'https://site.test/café';

test('finds the URLs in lists and tables', async ({ file }) => {
  const layouts = {
    'blank lines and comments': `# pages, to check\n\n  ${A}  \n# ${A}old\n${B} # new\n\n`,
    'a heading': `Our pages\nURL\n${A}\n${B}`,
    'quoted lines': `"${A}"\n"${B}"`,
    'invisible padding': `\u200b${A}\u00a0\n${B}\u200e`,
    commas: `Title,URL\n"Home, sweet ""home""",${A}\nCafé,${B}`,
    semicolons: `sep=;\nTitel;Adresse;Anteil\nStart;${A};1,5\nCafé;${B};2,5`,
    tabs: `${A}\t200\n${B}\t404`,
    'a tab within a cell': `url,title\n${A},Home\tpage\n${B},Café`,
    'a title and empty rows': `Export of June,,\n,,\nAddress,Status,Note\n${A},200,\n,,\n${B},200,"two\nlines"`,
    'a numbered column': `#,Page\n1,${A}\n2,${B}`,
    'no heading': `${A},Home page\n${B},Café`,
    'no heading, URLs second': `1;${A}\n2;${B}`,
    'a column of referrers first': `Referrer,URL\nhttps://other.test/,${A}\nhttps://other.test/,${B}`,
    'a column of hosts first': `Site,Where\nexample.com,${A}\nexample.com,${B}`,
    'empty columns': `${A};;\n${B};;`,
    'joined files': `url,n\n${A},1\nurl,n\n${B},2`,
    'spaces after commas': `name, url\nHome, "${A}"\nCafé, ${B}`,
  };
  for (const [name, content] of Object.entries(layouts)) {
    const listed = await readUrlList(await file('urls.csv', content));
    expect
      .soft(
        listed.map(({ text }) => text),
        name,
      )
      .toEqual([A, B]);
  }
});

test('keeps commas, semicolons and routes that are part of a URL', async ({ file }) => {
  const lists = [
    [`${A}@1,2`],
    [`${A}a,b`, `${A}c;v=1`, `${A}#/d`],
    [`${A}?ids=1,2`, `${A}?ids=3,4`],
    ['example.com/a', 'localhost:3000', '/b'],
  ];
  for (const urls of lists) {
    expect((await readUrlList(await file('urls.txt', urls.join('\n')))).map(({ text }) => text)).toEqual(urls);
  }
  expect(await readUrlList(await file('urls.txt', `url\n${A}a,1\n${A}b,2`))).toEqual([
    { text: `${A}a,1`, line: 2 },
    { text: `${A}b,2`, line: 3 },
  ]);
});

test('reads a table however it was saved', async ({ file }) => {
  for (const [name, bytes] of savedForms(`URL;Title\n${B};Café\n`)) {
    expect(await readUrlList(await file('urls.csv', bytes)), name).toEqual([{ text: B, line: 2 }]);
  }
});

test('names the line that it cannot read', async ({ file }) => {
  const faults: [string | Buffer, RegExp][] = [
    [iconv.encode(`${A}\n${A}мир`, 'windows-1251'), /line 2: .*Save the file as UTF-8/],
    [`${A}\n\nsee the wiki`, /line 3: this is not a URL/],
    [`${A}\n${A} ${B}`, /line 2: there is a space/],
    [`url,title\n${A},Home\n${B},"Café\n`, /line 3: a quote is not closed/],
    [`${A}a,200\n${A}b,404`, /line 1: "," may be part of the URL/],
    ['', /holds no URLs/],
    ['Title,Visits\nHome,3', /holds no URLs/],
    [`<?xml version="1.0"?><urlset/>`, /not a list of URLs/],
    [`["${A}"]`, /not a list of URLs/],
  ];
  for (const [content, message] of faults)
    await expect.soft(readUrlList(await file('urls.txt', content))).rejects.toThrow(message);
});
