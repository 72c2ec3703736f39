// The script of docs/index.html, where "npm run generate" puts it.
import { bookmarkletUrl } from './loader.js';

const field = document.getElementById('server') as HTMLInputElement;
const problem = document.getElementById('problem') as HTMLElement;
const link = document.getElementById('bookmarklet') as HTMLAnchorElement;

field.oninput = update;
link.onclick = (event) => {
  event.preventDefault();
  problem.textContent ||= 'Drag the button to your bookmarks bar, then click it on a page of your own site.';
};
update();

function update(): void {
  const server = originOf(field.value.trim());
  field.ariaInvalid = String(!server);
  problem.textContent = server ? '' : 'Enter the address that the server printed, such as http://127.0.0.1:8080.';
  if (server) link.href = bookmarkletUrl(server);
  else link.removeAttribute('href');
}

/** Only the origin is kept, so a token in a pasted address never reaches the pages where the bookmark runs. */
function originOf(typed: string): string | undefined {
  if (/\s/.test(typed)) return undefined;
  const isLocal = /^(localhost|[\d.]+|\[.*\])(:\d+)?(\/|$)|^[^/]*:(?!443\b)\d+(\/|$)/i.test(typed);
  try {
    const { protocol, origin } = new URL(typed.includes('://') ? typed : `${isLocal ? 'http' : 'https'}://${typed}`);
    return /^https?:$/.test(protocol) ? origin : undefined;
  } catch {
    return undefined;
  }
}
