import type { Audited } from '../model/audited.js';

/** report.json, with one list item on each line: a large site's would not fit in one string, and two reports diff well. */
export function* json({ report, links }: Audited): Iterable<string> {
  let separator = '{\n';
  for (const [name, value] of Object.entries({ ...report, links: links() })) {
    if (value === undefined) continue;
    yield `${separator}  "${name}": `;
    if (isList(value)) yield* list(value);
    else yield JSON.stringify(value);
    separator = ',\n';
  }
  yield '\n}\n';
}

function* list(items: Iterable<unknown>): Iterable<string> {
  let isEmpty = true;
  for (const item of items) {
    yield `${isEmpty ? '[' : ','}\n    ${JSON.stringify(item)}`;
    isEmpty = false;
  }
  yield isEmpty ? '[]' : '\n  ]';
}

function isList(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}
