/**
 * An object as JSON, with one list item on each line: a large site's would not fit in one string, and two reports diff
 * well. Any iterable counts as a list, and is read only when its turn comes.
 */
export function* jsonText(object: object, indent = ''): Iterable<string> {
  const inner = `${indent}  `;
  let separator = '{\n';
  for (const [name, value] of Object.entries(object)) {
    if (value === undefined) continue;
    yield `${separator}${inner}${JSON.stringify(name)}: `;
    if (isList(value)) yield* list(value, inner);
    else if (isObject(value) && Object.values(value).some(isList)) yield* jsonText(value, inner);
    else yield JSON.stringify(value);
    separator = ',\n';
  }
  yield indent === '' ? '\n}\n' : `\n${indent}}`;
}

function* list(items: Iterable<unknown>, indent: string): Iterable<string> {
  let isEmpty = true;
  for (const item of items) {
    yield `${isEmpty ? '[' : ','}\n${indent}  ${JSON.stringify(item)}`;
    isEmpty = false;
  }
  yield isEmpty ? '[]' : `\n${indent}]`;
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function isList(value: unknown): value is Iterable<unknown> {
  return isObject(value) && Symbol.iterator in value;
}
