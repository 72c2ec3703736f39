import { pause } from '../watch/activity.js';

const MADE_UP = 'zq7-kx93-vw2';
const ROUTING_MS = 100;

/** Whether a script turns any link into a hash route. It is tried on a link of our own, so nothing of the page's is pressed. */
export async function routesAllLinks(): Promise<boolean> {
  const link = Object.assign(document.createElement('a'), { href: `/${MADE_UP}` });
  addEventListener('click', (event) => event.preventDefault(), { once: true });
  document.body.appendChild(link).click();
  await pause(ROUTING_MS);
  return location.hash.includes(MADE_UP);
}
