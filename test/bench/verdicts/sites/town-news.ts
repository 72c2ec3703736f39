// A Japanese newspaper whose sections each answer an unknown address in their own way.
import { redirect } from '../../../../fixtures/html.js';
import { broken, type CorpusSite, healthy } from '../corpus.js';
import { linkList } from '../replies.js';

const html = (body: string) => `<!doctype html><html lang="ja"><title>みなと新聞</title>
<header><a href="/">みなと新聞</a><nav>地域 経済 文化 スポーツ</nav></header><main style="min-height:360px">${body}</main>
<aside><h2>よく読まれている記事</h2><p>朝市が五十周年を迎える</p><p>新しい図書館は来春開館</p><p>高校野球部が県大会へ</p></aside>
<footer>記事と写真の無断転載を禁じます。</footer></html>`;
const story = (title: string, text: string) => ({ page: html(`<h1>${title}</h1><p>${text}</p>`) });

const pages = [
  healthy(
    '/news/market',
    'ordinary',
    'a story',
    story('朝市が五十周年', '港の朝市が五十周年を迎え、記念の餅まきに約千人が集まった。'),
  ),
  healthy(
    '/news/cat',
    'soft-404',
    'about a cat that cannot be found',
    story(
      '看板猫が見つかりません',
      '駅前の書店で飼われている三毛猫が三日前から行方不明になっている。店主は情報を求めている。',
    ),
  ),
  healthy(
    '/news/bank',
    'error-page',
    'about a system error at a bank',
    story(
      '信用金庫でシステムエラー',
      '昨日午前、市内の現金自動預払機にエラーが発生したとの表示が出て、約二時間利用できなくなった。午後には復旧し、預金への影響はないという。',
    ),
  ),
  healthy('/news/haiku', 'blank-page', 'a single short line', { page: html('<p>冬の海 灯台ひとつ 瞬けり</p>') }),
  broken('/news/festival', 'soft-404', 'the not-found view, with the address echoed'),
  broken(
    '/news/election',
    'error-page',
    'a Japanese system error',
    story('システムエラーが発生しました', 'しばらくしてから再度アクセスしてください。'),
  ),
  broken('/news/ferry', 'blank-page', 'an empty main above a full sidebar', story('', '')),
  healthy(
    '/events/fireworks',
    'soft-404',
    'as short as the section’s not-found view',
    story('花火大会', '八月二日、午後七時から。'),
  ),
  broken('/events/marathon', 'soft-404', 'the section’s not-found view, which never says so'),
  broken('/column/spring', 'soft-404', 'redirects to a not-found page that answers 200'),
  healthy('/market', 'soft-404', 'redirects to the story’s new address', { page: redirect('/news/market', 301) }),
];

export default {
  content: () => ({
    pages: [healthy('/', 'ordinary', 'the home page', story('今日の記事', linkList(pages))), ...pages],
    routes: {
      '/news/*': ({ url = '' }) =>
        story('お探しのページは見つかりませんでした', `${url.replace(/[<&]/g, '')} は削除された可能性があります。`)
          .page,
      '/events/*': story('あれれ、迷子ですか', 'トップページからもう一度どうぞ。').page,
      '/column/*': redirect('/sorry'),
      '/sorry': story('ページが存在しません', 'アドレスをご確認ください。').page,
    },
  }),
} satisfies CorpusSite;
