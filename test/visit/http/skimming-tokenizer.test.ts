import fc from 'fast-check';
import { Parser, Tokenizer } from 'htmlparser2';
import { SkimmingTokenizer } from '../../../src/visit/http/skimming-tokenizer.js';
import { expect, test } from '../../support/input.js';

const STYLING_TAGS = ['span', 'code', 'b', 'i'];
const PIECES = [
  ...['<span>', '<span class="a>b">', '<span id="x">', '</span>', '</span>', '<span class="k">if</span>'],
  ...['<span><span class="p">x</span></span>', '<span></span>', 'word ', '&amp;', '&am', 'p;', '<', '>', '"'],
  ...['<p>', '</p>', '<a href="', '<a>', '</a>', '</A>', '</a >', '<li>', '</li>', '<br>', '</br>', '<img src="a" />'],
  ...['<a href="a=b>" title="" href="c">', '<a href="?a&amp;b" constructor="">', '<td id="x"class="y">', '<P ID="x">'],
  ...['<code class="c">', '</code>', '<b><span>x</span></b>', '<i>x</b>', '<form>', '</form>', '<button>', '<option>'],
  ...['<title>', '</title>', '<script>', '</script>', '<!--', '-->'],
  ...['<svg>', '</svg>', '<foreignObject>', '</foreignObject>', '<image>', '</image>'],
];

/** The text and the tags in their order, without the tags that only style text. */
function eventsOf(html: string, size: number, tokenizer: typeof Tokenizer) {
  let events = '';
  const isShown: boolean[] = [];
  const handler = {
    onopentag(tag, attributes) {
      isShown.push(!STYLING_TAGS.includes(tag) || 'id' in attributes);
      if (isShown.at(-1)) events += `[${tag} ${JSON.stringify(attributes)}]`;
    },
    onclosetag(tag) {
      if (isShown.pop()) events += `[/${tag}]`;
    },
    ontext(text) {
      events += text;
    },
  };
  const parser = new Parser(handler, { Tokenizer: tokenizer });
  for (let start = 0; start < html.length; start += size) parser.write(html.slice(start, start + size));
  parser.end();
  return events;
}

test('gives the text and the tags that the plain tokenizer gives, wherever the input is cut', () => {
  const documents = fc
    .array(fc.constantFrom(...PIECES), { maxLength: 30, size: 'max' })
    .map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(documents, fc.integer({ min: 1, max: 200 }), (html, size) => {
      return eventsOf(html, size, SkimmingTokenizer) === eventsOf(html, size, Tokenizer);
    }),
    { seed: 1, numRuns: 10_000 },
  );
});

test('skips the spans of highlighted code', () => {
  const tags: string[] = [];
  const parser = new Parser({ onopentag: (tag) => tags.push(tag) }, { Tokenizer: SkimmingTokenizer });
  parser.end('<pre><span class="k">if</span> <span class="n"><span class="pre">x</span></span></pre>');
  expect(tags).toEqual(['pre']);
});
