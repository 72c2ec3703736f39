import { bookmarkletUrl } from '../../bookmarklet/loader.js';
import { Icon } from '../../parts/icon.js';
import { Shell } from '../shell.js';

export function Bookmarklet() {
  return (
    <Shell title="Bookmarklet">
      <section class="card glass notice">
        <h1>Crawl the page that you are on</h1>
        <p>Drag this button to your bookmarks bar. On any site, click the bookmark to open the form in a panel.</p>
        <a class="button primary" href={bookmarkletUrl(location.origin)} onClick={(event) => event.preventDefault()}>
          <Icon name="logo" />
          rendercrawl
        </a>
        <p class="sub">
          Move the panel by its top bar, and resize it from any corner. Where a site forbids the panel, a window opens.
          The bookmark works while this server runs at {location.origin}.
        </p>
      </section>
    </Shell>
  );
}
