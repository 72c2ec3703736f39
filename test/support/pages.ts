import { pageProblems } from '../../src/audit/page/index.js';
import type { DataRequest } from '../../src/model/data-request.js';
import type { Render } from '../../src/model/render.js';
import type { Block, View } from '../../src/model/view.js';
import type { OptionsInput } from '../../src/options/schema.js';
import { at, type CrawlFacts, doc, type Facts, options, render, savedCrawl, view } from './facts.js';

// Literal facts of rendered pages, for the rules that judge them.

export const PROSE =
  'The workshop is open on weekdays from nine to five. Bring an apron and an old towel, and leave rings at home. ' +
  'Clay, glazes and two firings are included, and finished pieces can be collected after three weeks.';

export function heading(text: string, rest: Partial<Block> = {}): Block {
  return { text, area: 'main', role: 'heading', ...rest };
}

/** Both loads of a page that shows these blocks. A string is a paragraph in `<main>`. */
export function showing(shown: (string | Block)[], facts: Partial<Render> = {}, seen: Partial<View> = {}): Facts {
  const blocks = shown.map((block): Block => (typeof block === 'string' ? { text: block, area: 'main' } : block));
  const text = blocks.map((block) => block.text).join(' ');
  return { doc: doc({ text }), render: render({ view: view({ blocks, ...seen }), ...facts }), second: true };
}

/** A GET that answered 500, unless `rest` says otherwise. `drawn` is what the page drew right after it. */
export function request(path: string, rest: Partial<DataRequest> = {}, drawn?: string): DataRequest {
  const { status = 500 } = rest;
  const drew = drawn === undefined ? undefined : { chars: drawn.length, parts: 1, text: drawn.slice(0, 200) };
  const outcome = status === 200 ? 'ok' : 'http-error';
  return { url: at(path), method: 'GET', status, outcome, drew, drewLater: drew, ...rest };
}

export function problemsOf(pages: Record<string, Facts>, crawl: CrawlFacts = {}, values: OptionsInput = {}) {
  const saved = savedCrawl(pages, crawl);
  const urls = new Map([...saved.targets()].map(({ id, url }) => [id, url.replace(at('/'), '/')]));
  return pageProblems(saved, options(values)).map((problem) => ({ ...problem, path: urls.get(problem.targetId) }));
}

/** The rules that fire on one page, each followed by its severity where that is not the rule's own. */
export function verdictOf(facts: Facts, path = '/page', values: OptionsInput = {}): string[] {
  const problems = problemsOf({ [path]: facts }, {}, values);
  return problems.map(({ rule, severity }) => (severity ? `${rule} ${severity}` : rule));
}
