// Real workers, each with its own connections, whose browser is replaced by recordings.
import { once } from 'node:events';
import { createFingerprinter } from '../../../dist/model/content/fingerprint.js';
import { runWorker } from '../../../dist/visit/queue/worker.js';
import { prose } from '../../../fixtures/html.js';
import { itemPath } from '../../../fixtures/react-app/index.js';
import type { Link } from '../../../src/model/link.js';
import type { Outcome } from '../../../src/model/visit.js';
import type { RequestPolicy, Visitor } from '../../../src/visit/visitor.js';

const SLOTS = 6;
const MENU_LINKS = 10;
const CHILD_LINKS = 10;
const LINKS_PER_PAGE = 30;

const [{ url, workers, pages, recordings }] = await once(process, 'message');
process.on('disconnect', () => process.exit());
await Promise.all(Array.from({ length: workers }, (_, nth) => new Promise((log) => start(`simulated-${nth}`, log))));
process.send?.('ready');

function start(name: string, log: (text: string) => void): void {
  const settings = { name, log, secrets: { header: [] }, origins: [], slotsFor: () => SLOTS, openVisitor };
  void runWorker(url, settings, new AbortController().signal);
}

async function openVisitor(_terms: unknown, policy: RequestPolicy): Promise<Visitor> {
  return {
    async visit(request) {
      const page = new URL(request.url);
      await policy.pace(page);
      return replay(page);
    },
    close: async () => {},
  };
}

/** A recording with another address and text, and with links to a menu, to its children in a tree, and to pages far away. */
function replay({ href, origin, pathname }: URL): Outcome {
  const id = Number(/\d*$/.exec(pathname)?.[0]);
  const { visit, links }: Outcome = recordings[id % recordings.length];
  const targets = new Set(Array.from({ length: MENU_LINKS }, (_, index) => index));
  for (let nth = 1; nth <= CHILD_LINKS; nth++) targets.add((id * CHILD_LINKS + nth) % pages);
  for (let far = id * 7919; targets.size < LINKS_PER_PAGE; far += 104_729) targets.add(far % pages);
  const anchors = [...targets].map(
    (to): Link => ({ kind: 'anchor', url: origin + itemPath(to), href: itemPath(to), text: `Almanac entry ${to}` }),
  );
  const text = createFingerprinter();
  text.add(prose(pathname).join(' '));
  const doc = visit.doc && { ...visit.doc, title: `Almanac entry ${id}`, fingerprint: text.finish() };
  return {
    visit: { ...visit, url: href, finalUrl: href, doc },
    links: [...links.filter(({ kind }) => kind !== 'anchor'), ...anchors],
  };
}
