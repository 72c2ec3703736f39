import { AGENT } from '../protocol.js';
import type { Tab } from '../tabs/tab.js';

interface DomNode {
  backendNodeId: number;
  shadowRootType?: string;
  children?: DomNode[];
  shadowRoots?: DomNode[];
}

const DECLARATION = /shadowrootmode\s*=\s*["']?closed/i;
/** The protocol cannot send a tree that nests much deeper in one piece. */
const LEVELS_PER_CALL = 40;

/** Hands the agent the closed shadow roots that the page's HTML declares. Only the protocol can reach those. */
export async function revealClosedRoots({ cdp }: Tab, html: string): Promise<void> {
  if (!DECLARATION.test(html)) return;
  const roots: number[] = [];
  async function search(node: DomNode & { childNodeCount?: number }): Promise<void> {
    const { backendNodeId } = node;
    if (node.shadowRootType === 'user-agent') return;
    if (node.shadowRootType === 'closed') roots.push(backendNodeId);
    const { children = [], shadowRoots = [] } =
      node.childNodeCount && !node.children
        ? (await cdp.send('DOM.describeNode', { backendNodeId, depth: LEVELS_PER_CALL, pierce: true })).node
        : node;
    await Promise.all([...shadowRoots, ...children].map(search));
  }
  async function adopt(backendNodeId: number): Promise<void> {
    const { objectId } = (await cdp.send('DOM.resolveNode', { backendNodeId })).object;
    const functionDeclaration = `function () { window.${AGENT}("adopt", this); }`;
    await cdp.send('Runtime.callFunctionOn', { objectId, functionDeclaration });
  }
  const { objectId } = (await cdp.send('Runtime.evaluate', { expression: 'document' })).result;
  await search((await cdp.send('DOM.describeNode', { objectId, depth: LEVELS_PER_CALL, pierce: true })).node);
  await Promise.all(roots.map(adopt));
}
