// A Japanese clinic, rendered on the server, with pages in other languages for its patients.
import { PNG, redirect } from '../../../../fixtures/html.js';
import { broken, type CorpusSite, healthy } from '../corpus.js';
import { linkList } from '../replies.js';

const page = (
  body: string,
  lang = 'ja',
) => `<!doctype html><html lang="${lang}"><meta charset="utf-8"><title>みどり内科</title>
<div id="header"><b>みどり内科クリニック</b> 診療案内｜医師紹介｜アクセス</div>
<div id="wrapper" style="display:flex;min-height:480px"><div id="contents" style="flex:1">${body}</div>
<div id="side" style="width:220px"><h4>診療時間</h4><p>午前 9:00〜12:30<br>午後 15:00〜18:00</p><p>木曜・日曜・祝日は休診です。</p></div></div>
<div id="footer">Copyright みどり内科クリニック</div></html>`;

const vaccines = page(
  '<h1>予防接種</h1><p>インフルエンザの予防接種は十月から受け付けます。保険証をお持ちください。</p>',
);

const pages = [
  healthy('/news/31', 'soft-404', 'a one-line notice', {
    page: page('<h1>年末年始の休診</h1><p>12月29日から1月3日まで休診します。</p>'),
  }),
  healthy('/news/32', 'error-page', 'an apology for a past outage', {
    page: page(
      '<h1>予約システム障害のお詫び（復旧済み）</h1><p>2025年4月8日</p><p>4月7日の午前中、予約画面でエラーが発生しました。現在は復旧しており、通常どおりご利用いただけます。ご迷惑をおかけしました。</p>',
    ),
  }),
  broken('/news/18', 'soft-404', 'a deleted notice under 200'),
  broken('/reserve', 'error-page', 'a system error in the frame', {
    page: page('<h1>システムエラー</h1><p>ただいま処理を続行できません。時間をおいて再度アクセスしてください。</p>'),
  }),
  broken('/doctors', 'blank-page', 'only a breadcrumb beside the sidebar', {
    page: page('<div class="breadcrumb"><a href="/">ホーム</a> &gt; 医師紹介</div><div class="entry"></div>'),
  }),
  healthy('/floor', 'blank-page', 'the floor plan is one image', {
    page: page('<img src="/floor.png" width="600" height="400" alt="院内の見取り図">'),
    '/floor.png': PNG,
  }),
  healthy('/questionnaire', 'blank-page', 'a form in a frame', {
    page: page('<iframe src="/forms/intake" width="640" height="420"></iframe>'),
    '/forms/intake':
      '<!doctype html><title>問診票</title><h1>問診票</h1><label>お名前 <input></label><label>症状 <textarea></textarea></label><button>送信</button>',
  }),
  broken('/results', 'error-page', 'a Java stack trace in the frame', {
    page: page(
      '<pre>java.lang.NullPointerException\n\tat jp.midori.web.ResultAction.execute(ResultAction.java:88)\n\tat org.apache.struts.action.RequestProcessor.process(RequestProcessor.java:236)</pre>',
    ),
  }),
  broken('/vaccines', 'flaky', 'the first load has no database', {
    page: (_request, _response, nthCall) =>
      nthCall === 1 ? '<!doctype html><title>データベースエラー</title><h1>データベース接続確立エラー</h1>' : vaccines,
  }),
  broken('/ko', 'error-page', 'a Korean apology', {
    page: page('<h2>일시적인 오류가 발생했습니다</h2><p>잠시 후 다시 시도해 주세요.</p>', 'ko'),
  }),
  healthy('/vi', 'error-page', 'a short Vietnamese welcome', {
    page: page('<h2>Chào mừng quý khách</h2><p>Phòng khám có phiên dịch vào thứ Ba hằng tuần.</p>', 'vi'),
  }),
  broken('/checkup', 'soft-404', 'redirects to the not-found page', { page: redirect('/news/notfound') }),
  healthy('/access', 'blank-page', 'appears after a splash screen', {
    page: page(`<div id="loading" style="position:fixed;inset:0;background:#fff">Now Loading...</div><h1>アクセス</h1><p>駅の東口から徒歩五分です。駐車場は六台分あります。</p>
<script>onload = () => setTimeout(() => document.getElementById('loading').remove(), 1500)</script>`),
  }),
];

export default {
  content: () => ({
    pages: [healthy('/', 'ordinary', 'the home page', { page: page(`<h1>ご案内</h1>${linkList(pages)}`) }), ...pages],
    routes: {
      '/news/*': page('<h1>お探しのページは見つかりませんでした</h1><p>移動または削除された可能性があります。</p>'),
    },
  }),
} satisfies CorpusSite;
