import type { Job } from '../../server/api.js';
import { useRoute } from '../route.js';
import { draftOf, readDraft } from './form/draft.js';
import { Bookmarklet } from './screens/bookmarklet.js';
import { Comparison } from './screens/comparison.js';
import { Crawl } from './screens/crawl.js';
import { History } from './screens/history.js';
import { Home, keepDraft } from './screens/home.js';

export function App() {
  const [view, subject] = useRoute('#/');
  const [id, baselineId] = subject.split(',');
  if (view === 'crawl' && id) return <Crawl key={id} id={id} onward={onward} />;
  if (view === 'compare' && id && baselineId) return <Comparison key={subject} id={id} baselineId={baselineId} />;
  if (view === 'history') return <History />;
  return view === 'bookmarklet' ? <Bookmarklet /> : <Home />;
}

function onward(job?: Job) {
  const reuse = ({ url, options, signedIn }: Job) => {
    keepDraft(readDraft({ ...draftOf(url, options), signedInAt: signedIn && url }));
    location.assign('#/');
  };
  return (
    <>
      <a class="button" href="#/">
        New crawl
      </a>
      <a class="button" href="#/history">
        History
      </a>
      {job && (
        <button type="button" class="button" onClick={() => reuse(job)}>
          Reuse these settings
        </button>
      )}
    </>
  );
}
