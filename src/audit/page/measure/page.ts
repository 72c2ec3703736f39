import { type Content, contentOf } from '../../../model/content/content.js';
import { type Signature, signatureKey } from '../../../model/content/signature.js';
import type { FaultEvidence } from '../../../model/faults/fault-ids.js';
import type { Render } from '../../../model/render.js';
import { firstPartyTest } from '../../../model/url/party.js';
import type { Expectation, Hole, Loader, View } from '../../../model/view.js';
import type { Visit } from '../../../model/visit.js';
import { elementKey, type Norms } from '../norms/index.js';
import type { Age } from '../norms/past.js';
import { isNearlyEmpty } from './emptiness.js';
import { type Message, messagesIn } from './messages.js';

/** One rendered visit, as it looks once what is normal on its site is set aside. */
export interface Page {
  visit: Visit;
  render: Render;
  /** Without the holes and loaders that are normal on this site. */
  view: View;
  content: Content;
  /** Text in the content area or a dialog that looks like a report of failure, the surest first. */
  messages: Message[];
  isNearlyEmpty: boolean;
  /** What the configuration expects of it. */
  expectations: Expectation[];
  norms: Norms;
  /** What it held in the baseline, if it was healthy there. */
  before?: Signature;
  isOwn(url: string): boolean;
  /** Undefined without a baseline. */
  ageOf(fault: FaultEvidence): Age | undefined;
}

export function pageOf(visit: Visit, norms: Norms, expectations: Expectation[] = []): Page | undefined {
  const { render } = visit;
  if (!render) return undefined;
  const isUnusual = (thing: Hole | Loader): boolean => !norms.usualElements.has(elementKey(thing));
  const { holes, loaders } = render.view;
  const placeholders = render.view.placeholders.filter(({ text }) => !norms.isName(text));
  const view = { ...render.view, holes: holes.filter(isUnusual), loaders: loaders.filter(isUnusual), placeholders };
  const content = contentOf(view, norms.layout);
  const dialog = content.overlay.filter(({ overlay }) => overlay === 'dialog');
  const messages = messagesIn([...content.blocks, ...dialog]);
  const isOfPage = firstPartyTest([visit.finalUrl]);
  return {
    visit,
    render,
    view,
    content,
    messages,
    isNearlyEmpty: isNearlyEmpty(
      content,
      messages.filter(({ kind }) => kind !== 'marked'),
    ),
    expectations,
    norms,
    before: norms.signatures[signatureKey(visit.url)],
    isOwn: (url) => isOfPage(url) || norms.isOwn(url),
    ageOf: (fault) => norms.past?.standingOf(fault, visit)?.age,
  };
}
