import type { Secrets } from '../../secrets.js';
import type { Tab } from '../tabs/tab.js';

const UNDRAWN = /^(script|style)$/i;
const SET_TEXT = 'function (text) { this[this.nodeType === 3 ? "data" : "value"] = text; }';

/**
 * Does the work while the page's text has its secrets masked. The text is searched here, since the page itself must
 * not learn what the secrets are.
 */
export async function whileMasked<Result>(
  { cdp }: Tab,
  secrets: Secrets,
  work: () => Promise<Result>,
): Promise<Result> {
  if (secrets.values.length === 0) return work();
  const { documents, strings } = await cdp.send('DOMSnapshot.captureSnapshot', { computedStyles: [] });
  const changes = documents.flatMap(({ nodes }) => {
    const { nodeName = [], nodeValue = [], parentIndex = [], backendNodeId = [], inputValue, textValue } = nodes;
    const nameOf = (index = -1): string => strings[nodeName[index] ?? -1] ?? '';
    const texts = [
      ...[...nodeValue.entries()].filter(
        ([index]) => nameOf(index) === '#text' && !UNDRAWN.test(nameOf(parentIndex[index])),
      ),
      ...[inputValue, textValue].flatMap((fields) => fields?.index.map((index, at) => [index, fields.value[at]]) ?? []),
    ];
    return texts.flatMap(([index = -1, string = -1]) => {
      const text = strings[string] ?? '';
      const masked = secrets.mask(text);
      return masked === text ? [] : { node: backendNodeId[index], text, masked };
    });
  });
  const set = async (backendNodeId: number | undefined, value: string): Promise<void> => {
    const { objectId } = (await cdp.send('DOM.resolveNode', { backendNodeId })).object;
    await cdp.send('Runtime.callFunctionOn', { objectId, functionDeclaration: SET_TEXT, arguments: [{ value }] });
  };
  try {
    await Promise.all(changes.map(({ node, masked }) => set(node, masked)));
    return await work();
  } finally {
    await Promise.allSettled(changes.map(({ node, text }) => set(node, text)));
  }
}
