// Many back ends behind one gateway that turns every status into 200. Their screens are imitations.
import { article, page } from '../../../../fixtures/html.js';
import { broken, type CorpusSite, healthy } from '../corpus.js';
import { linkList } from '../replies.js';

const traceback = `Traceback (most recent call last):
  File "/srv/rota/views.py", line 52, in week
    return shifts[day]
KeyError: 'sunday'`;
const blazorBar = (display: string) =>
  `<div id="blazor-error-ui" style="display:${display};position:fixed;inset:auto 0 0;padding:12px;background:lightyellow">An unhandled error has occurred. <a href="">Reload</a></div>`;
const viteOverlay = `<vite-error-overlay style="position:fixed;inset:0;background:#222;color:#f55"><template shadowrootmode="open"><pre>[plugin:vite:import-analysis] Failed to resolve import "./chart" from "src/main.js"</pre></template></vite-error-overlay>`;
const webpackOverlay = `<iframe id="webpack-dev-server-client-overlay" style="position:fixed;inset:0;width:100%;height:100%;background:#fff" srcdoc="<h2>Compiled with problems:</h2><pre>Module not found: ./menu</pre>"></iframe>`;
const notice = (lang: string, title: string, text: string) => ({
  page: page(`<div lang="${lang}"><h1>${title}</h1><p>${text}</p></div>`),
});

const pages = [
  broken('/rota', 'error-page', 'a bare Python traceback', { page: `<pre>${traceback}</pre>` }),
  healthy('/forum/17', 'error-page', 'a question that quotes a traceback', {
    page: article('KeyError in the rota', `<pre>${traceback}</pre><p>Has anyone seen this?</p>`),
  }),
  broken('/expenses', 'error-page', 'the fallback page of Spring Boot', {
    page: '<h1>Whitelabel Error Page</h1><div>There was an unexpected error (type=Internal Server Error, status=500).</div>',
  }),
  broken('/parking', 'error-page', 'an ASP.NET error', {
    page: "<title>Runtime Error</title><h1>Server Error in '/' Application.</h1><h2><i>Object reference not set to an instance of an object.</i></h2>",
  }),
  broken('/library', 'error-page', 'a proxy’s 502 page', {
    page: '<title>502 Bad Gateway</title><center><h1>502 Bad Gateway</h1></center><hr><center>nginx</center>',
  }),
  healthy('/wiki/502', 'error-page', 'an article headed 502 Bad Gateway', { page: article('502 Bad Gateway') }),
  broken('/phones', 'error-page', 'a JSON error printed as the page', {
    page: page('{"statusCode":500,"message":"Internal server error"}'),
  }),
  healthy('/status', 'error-page', 'a table of past failures', {
    page: page(
      '<h1>Build status</h1><table><tr><th>Job<th>Result<tr><td>Payroll<td class="error">Failed: connection refused<tr><td>Backup<td>Passed<tr><td>Mail<td class="error">Error 503</table>',
    ),
  }),
  broken('/leave', 'error-page', 'the Blazor error bar is showing', {
    page: article('Annual leave', blazorBar('block')),
  }),
  healthy('/training', 'error-page', 'the Blazor error bar is hidden', {
    page: article('Training', blazorBar('none')),
  }),
  broken('/charts', 'error-page', 'a Vite overlay', { page: article('Charts', viteOverlay) }),
  broken('/canteen', 'error-page', 'a webpack overlay', { page: article('Canteen', webpackOverlay) }),
  broken(
    '/offices/shanghai',
    'error-page',
    'a Chinese apology',
    notice('zh', '服务器开小差了', '系统繁忙，请稍后重试。'),
  ),
  broken(
    '/offices/krakow',
    'error-page',
    'a Polish apology',
    notice('pl', 'Wystąpił nieoczekiwany błąd', 'Spróbuj ponownie później.'),
  ),
  broken(
    '/offices/izmir',
    'error-page',
    'a Turkish apology',
    notice('tr', 'Bir hata oluştu', 'Lütfen daha sonra tekrar deneyin.'),
  ),
  healthy(
    '/offices/pune',
    'blank-page',
    'two short Hindi lines',
    notice('hi', 'पुणे कार्यालय', 'सोमवार से शुक्रवार तक खुला।'),
  ),
  healthy(
    '/offices/guangzhou',
    'error-page',
    'a Chinese page on reporting errors',
    notice('zh', '报告错误', '如果发现工资单有错误，请在五个工作日内联系人事部。'),
  ),
  healthy(
    '/people/nan',
    'placeholder-text',
    'a person named Nan, and undefined as a word',
    notice(
      'en',
      'Ask Nan',
      'Nan looks after every role whose duties are still undefined, and any contract that is null and void.',
    ),
  ),
];

export default {
  content: () => ({
    pages: [healthy('/', 'ordinary', 'the home page', { page: article('Intranet', linkList(pages)) }), ...pages],
  }),
} satisfies CorpusSite;
