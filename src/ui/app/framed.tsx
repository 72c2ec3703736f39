// Any site can frame the UI and lure a click onto it. So a frame offers nothing but a crawl of the site around it,
// and takes neither a crawl's id nor a screen from its address, which that site chooses.
import { useState } from 'preact/hooks';
import { HELLO, READY } from '../bookmarklet/messages.js';
import { isWebUrl } from '../text.js';
import { CrawlForm } from './form/crawl-form.js';
import { isOn, readDraft, withoutPassword } from './form/draft.js';
import { useForm } from './form/use-form.js';
import { Crawl } from './screens/crawl.js';
import { Notice } from './screens/notice.js';
import { Shell } from './shell.js';
import { recall, recallText, remember } from './storage.js';

/** The panel's script answers at once, unless its page is very busy. */
const ANSWER_MS = 10_000;

/** The origin of the page around this frame, if that is the top page, is on the web and answers as the panel does. */
export function framingOrigin(): Promise<string | undefined> {
  return new Promise((resolve) => {
    if (parent !== top) return resolve(undefined);
    addEventListener('message', ({ source, origin, data }) => {
      if (source === parent && data === HELLO) resolve(isWebUrl(origin) ? origin : undefined);
    });
    parent.postMessage(READY, '*');
    setTimeout(() => resolve(undefined), ANSWER_MS);
  });
}

export function Framed({ origin, url }: { origin: string; url: string }) {
  const [id, setId] = useState(() => recallText(`panel ${origin} crawl`));
  const show = (next?: string) => {
    remember(`panel ${origin} crawl`, next);
    setId(next);
  };
  const form = useForm({
    origin,
    initial: () => ({ ...readDraft(recall(`panel ${origin} draft`)), url: isOn(origin, url) ? url : `${origin}/` }),
    keep: (draft) => remember(`panel ${origin} draft`, withoutPassword(draft)),
    onStart: show,
  });
  const onward = () => (
    <button type="button" class="button" onClick={() => show()}>
      New crawl
    </button>
  );
  if (id) return <Crawl key={id} id={id} onward={onward} />;
  return (
    <Shell title="New crawl">
      <h1 class="unseen">Crawl {origin}</h1>
      <CrawlForm form={form} />
    </Shell>
  );
}

export function FrameRefused() {
  return (
    <Notice
      title="rendercrawl cannot run here"
      text="In a frame, it works only as the bookmarklet's panel on a web page."
    >
      <a class="button" href="/" target="_blank" rel="noopener">
        Open in a tab
      </a>
    </Notice>
  );
}
