// An Arabic site that shows its home page at every unknown address.
import { broken, type CorpusSite, healthy } from '../corpus.js';
import { linkList } from '../replies.js';

const page = (title: string, body: string) => ({
  page: `<!doctype html><html lang="ar" dir="rtl"><title>مخبز الحي</title>
<header><a href="/">مخبز الحي</a> الخبز · الحلويات · الفروع</header>
<main style="min-height:360px"><h1>${title}</h1><div>${body}</div></main><footer>نفتح كل يوم من السادسة صباحًا.</footer>`,
});

const pages = [
  healthy(
    '/bread',
    'soft-404',
    'a real page on a site without 404s',
    page('الخبز', 'نخبز كل صباح أرغفة من القمح الكامل في فرن حجري.'),
  ),
  healthy('/sweets', 'soft-404', 'a short real page', page('الحلويات', 'كنافة وبقلاوة.')),
  healthy('/index.html', 'soft-404', 'the home page by its other name'),
  broken('/branches/harbour', 'soft-404', 'a branch’s link shows the home page'),
  broken('/order', 'error-page', 'an Arabic apology', page('حدث خطأ ما', 'يرجى المحاولة مرة أخرى لاحقًا.')),
  broken('/offers', 'stuck-loading', 'the Arabic loading line stays', page('', 'جارٍ التحميل...')),
];
const home = page('أهلًا بكم', `مخبز عائلي يخدم أهل الحي منذ ثلاثين عامًا.${linkList(pages)}`);

export default {
  content: () => ({
    pages: [healthy('/', 'soft-404', 'the home page is also the catch-all', home), ...pages],
    routes: { '*': home.page },
  }),
} satisfies CorpusSite;
