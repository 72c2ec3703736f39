import { article, PNG, page, redirect } from '../../fixtures/html.js';
import type { Routes } from '../../fixtures/server.js';
import { linking } from '../crawl/support.js';

export const ORIGIN = 'http://shop.localhost';

const PAGES: Routes = {
  '/': article(
    'Home',
    `<nav><a href="/café?size=2">Café</a> <a href="/orders">Orders</a> <a href="/blank">Blank</a></nav>
    <a href="/old">Moved</a> <a href="/loop">Loop</a> <a href="/gone">Gone</a> <a href="/café?size=2#menu">Menu</a>
    <a href="/private">Private</a> <a href="/logout">Log out</a> <a href="/more">More</a>
    <a href="http://partner.localhost/">Partner</a> <form method="post" action="/subscribe"></form>
    <img src="/logo.png" alt="Logo"> <img src="/lost.png" alt="Lost">`,
  ),
  '/caf%C3%A9': article('Café "à la carte"', '<script>console.error("Low stock"); null.length</script>'),
  '/orders': page(`<h1>Orders</h1><p id="list">Loading</p><script>
    fetch('/api/orders').then(() => { list.textContent = 'Something went wrong. Please try again.' })</script>`),
  '/api/orders': { status: 500, json: { error: 'No database' } },
  '/blank': '<!doctype html><title>Blank</title><div id="app"></div><script>start()</script>',
  '/old': redirect('/older', 301),
  '/older': redirect('/new'),
  '/new': article('New'),
  '/loop': redirect('/loop'),
  '/subscribe': { status: 405 },
  '/logo.png': PNG,
  '/more': linking('More', '/waiting', '/done'),
  '/waiting': article('Waiting'),
  '/done': linking('Done', '/unread'),
  '/unread': article('Unread'),
  '/listed': article('Listed'),
  '/robots.txt': `User-agent: *\nDisallow: /private\nSitemap: ${ORIGIN}/sitemap.txt`,
  '/sitemap.txt': `${ORIGIN}/listed`,
};

/** The site that fixtures/version-1 was crawled from. It is served as a proxy, so that its URLs hold no port. */
export const PROXIED: Routes = {
  ...Object.fromEntries(Object.entries(PAGES).map(([path, reply]) => [ORIGIN + path, reply])),
  'http://partner.localhost/': article('Partner'),
};
