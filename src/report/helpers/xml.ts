import XmlBuilder from 'fast-xml-builder';
import { printable } from '../../text/printable.js';

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

// The builder escapes markup, but lets through the characters that XML forbids.
const builder = new XmlBuilder({
  attributeNamePrefix: '@',
  ignoreAttributes: false,
  suppressEmptyNode: true,
  suppressBooleanAttributes: false,
  attributeValueProcessor: (_, value) => printable(String(value)),
  tagValueProcessor: (_, value) => String(value).split('\n').map(printable).join('\n'),
});

/** One element on a line of its own. In `content`, `@name` is an attribute, `#text` the text, and any other key a child. */
export function element(name: string, content: object | string, depth: number): string {
  return `${'  '.repeat(depth)}${builder.build({ [name]: content })}\n`;
}

/** An element whose children are written as they come. */
export function* container(name: string, attributes: object, children: Iterable<string>, depth = 0): Iterable<string> {
  yield element(name, attributes, depth).replace(/\/>\n$/, '>\n');
  yield* children;
  yield `${'  '.repeat(depth)}</${name}>\n`;
}
