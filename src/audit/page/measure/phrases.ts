// What sites say when they fail. A phrase alone decides nothing: the rules also ask where it stands and what else is there.

function anyOf(...alternatives: string[]): RegExp {
  return new RegExp(alternatives.join('|').replaceAll("'", "['’]"), 'iu');
}

const MAINTENANCE = [
  "\\b(?:(?:down|closed|offline|unavailable) (?:for|due to)|under|undergoing|performing) (?:\\w+ )?maintenance|(?:is|are|'re) (?:\\w+ )?in maintenance|(?:we|site|shop|store)(?:'ll| will) be (?:right )?back (?:soon|shortly)\\b",
  'wartungsarbeiten|(?:est|site|actuellement) en maintenance|en mantenimiento|em manutenção|in manutenzione|технические работы|メンテナンス中|[维維][护護]中|점검 중',
];

/** It may decide with no fault beside it, so it takes whole statements only, and no heading such as "Wartungsarbeiten". */
const SITE_IS_DOWN = anyOf(
  "\\b(?:is|are|'re) (?:\\w+ )?(?:(?:down|closed|offline) for|under|undergoing) (?:\\w+ )?maintenance",
  '\\bbe (?:right )?back (?:soon|shortly)\\b',
);

const FAILURE = anyOf(
  "something(?: has|'s)? (?:went|gone) wrong|something broke|(?:error|problem|exception) (?:has )?occurr?ed",
  'there (?:was|has been) an? (?:\\w+ )?(?:error|problem|issue)|(?:ran into|hit|encountered) an? (?:\\w+ )?(?:error|problem|snag|issue)',
  '(?:failed|unable) to (?:load|fetch|get|retrieve|connect|display|render|reach|show)|failed to \\w+\\P{L}*$|(?:loading|request|connection|fetch|query) (?:\\w+ )?failed',
  "(?:could ?n(?:ot|'t)|can(?: ?not|'t)) (?:be )?(?:load|fetch|retriev|connect|display|render|reach|show)|did(?: not|n't) load",
  "(?:having|had) trouble|technical (?:difficult|problem|issue)|(?:page|app|application|section|widget|component) (?:has )?crashed|isn't working",
  '^(?:an? )?(?:unexpected|unknown|internal|application|server|database|network|fatal|runtime|system)(?: \\w+)? error\\b(?! \\p{L})',
  '^(?:\\P{L}*|error\\P{L}*|http )?5\\d\\d\\W+(?:internal|server|error|service|bad|gateway)|^error(?: \\d{3})?\\P{L}*$|^error ?[:!–-]|^error (?:while |when )?\\w+ing\\b.*(?:data|[.:!])',
  '^(?:bad gateway|gateway time-?out|no healthy upstream)\\P{L}*$|^upstream connect error|^403 forbidden|service (?:is )?(?:temporarily |currently )?unavailable',
  ...MAINTENANCE,
  // German, Dutch and the Nordic languages
  'schief ?(?:gelaufen|gegangen)|fehler (?:ist )?aufgetreten|fehler beim (?:laden|abrufen|verbinden|anzeigen)|nicht geladen werden|serverfehler|fehlgeschlagen|^fehler\\P{L}*$',
  'iets mis ?gegaan|ging iets (?:mis|fout)|iets fout ?gegaan|fout opgetreden|niet (?:worden )?geladen|serverfout',
  'något gick (?:fel|snett)|fel (?:har )?(?:uppstod|uppstått|inträffa)|kunde inte (?:ladda|läsa|hämta)|no(?:e|get) gikk? galt|(?:opstod|oppstod|skete) en fe[ij]l|jo[kt]\\w+ meni (?:pieleen|vikaan)|tapahtui virhe|epäonnistui',
  // Romance languages
  "erreur (?:\\S+ )?(?:s'est produite|est survenue)|problème est survenu|s'est mal passé|a mal tourné|impossible de (?:charger|récupérer|afficher)|échec du chargement|erreur (?:interne|serveur|de chargement|lors d)|^erreur\\P{L}*$",
  'algo (?:ha )?(?:salió|salido|fue|ido) mal|(?:producido|produjo|ocurrido|ocurrió|hubo) un (?:error|problema)|no se (?:pudo|pudieron|han? podido|pueden?) (?:cargar|obtener|mostrar)|error (?:interno|del servidor|al cargar|inesperado)',
  'algo (?:deu errado|correu mal)|ocorreu um (?:erro|problema)|não foi possível (?:carregar|obter|exibir)|erro (?:interno|ao carregar|inesperado)|falha ao carregar|^erro\\P{L}*$',
  'andato storto|verificato un (?:errore|problema)|impossibile (?:caricare|recuperare)|errore (?:interno|del server|durante|nel caricamento)|^errore\\P{L}*$|a apărut o eroare|ceva nu a (?:mers|funcționat)',
  // Slavic languages, Hungarian, Greek and Turkish
  'что-то пошло не так|произошла (?:\\S+ )?ошибка|не удалось (?:загрузить|получить)|ошибка (?:сервера|загрузки)|^ошибка\\P{L}*$|щось пішло не так|(?:сталася|виникла) помилка|не вдалося завантажити|възникна грешка',
  'coś poszło nie tak|wystąpił (?:\\S+ )?błąd|nie udało się (?:za|wczyt|pobr)|błąd serwera|něco se pokazilo|došlo k chybě|nepodařilo se načíst|hiba történt|κάτι πήγε στραβά|παρουσιάστηκε σφάλμα',
  'bir şeyler (?:ters|yanlış) gitti|(?:hata|sorun) oluştu|yüklenemedi|sunucu hatası',
  // Asia and the Middle East
  '(?:エラー|問題)が(?:発生しました|起きました)|に失敗しました|(?:読み込め|(?:取得|表示)でき)ませんでした|サーバー ?エラー$',
  '出错了|出錯了|出了点问题|出了點問題|[发發出][生现現]了?.{0,3}(?:错误|錯誤)|加[载載]失[败敗]|載入失敗|请求失败|无法加载|無法載入|(?:服务器|伺服器|系统|网络).{0,2}(?:错误|錯誤|异常|繁忙|开小差了?)(?!\\p{L})',
  '(?:오류|문제|에러)가 발생했|불러오지 못했|불러올 수 없|실패했습니다',
  'حدث خطأ|تعذّ?ر تحميل|فشل (?:في )?(?:ال)?تحميل|خطأ في الخادم|خطایی رخ داد|مشکلی پیش آمد|משהו השתבש|אירעה שגיאה',
  'कुछ (?:गलत|ग़लत|गड़बड़) हो|त्रुटि हुई|लोड नहीं हो|terjadi kesalahan|gagal memuat|xảy ra lỗi|lỗi xảy ra|không thể tải|เกิดข้อผิดพลาด',
);

const NOT_FOUND = anyOf(
  "^(?:\\S+ ){0,4}not found\\P{L}*(?:$|/|404)|^\\P{L}*(?:error\\P{L}*)?404\\b(?! \\p{L}+ \\p{L}+ \\p{L}+ \\p{L})|(?:could ?n(?:ot|'t)|can(?: ?not|'t)) (?:be found|(?:seem to )?find (?:th|wh|it))",
  "(?:page|product|article|post|item|url|address|looking for|requested)\\b.{0,40}(?:does ?n(?:ot|'t) exist|no longer exists|was(?: not|n't) found)|^no such \\w+\\P{L}*$",
  '(?:seite|artikel|produkt|inhalt|beitrag|dokument) (?:\\S+ ){0,4}nicht gefunden|^nicht gefunden|seite (?:existiert|gibt es) (?:leider )?nicht|niet gevonden|pagina bestaat niet|hittades inte|inte hittas|ikke fun[dn]et|ei löy(?:tynyt|dy)',
  "(?:page|produit|article|contenu|ressource|document|fichier) (?:\\S+ ){0,2}(?:introuvable|non trouvé)|page .{0,30}n'existe (?:pas|plus)|(?:página|producto|artículo|recurso) no encontrad[ao]|página .{0,30}n[oã]o? existe|(?:página|produto|artigo) não (?:foi )?encontrad[ao]|(?:pagina|prodotto|articolo) non trovat[ao]|pagina .{0,30}non esiste|nu a fost găsit",
  '(?:страница|товар|статья) не найдена?|сторінку не знайдено|nie znaleziono strony|strona nie (?:istnieje|została znaleziona)|stránka nenalezena|oldal nem található|σελίδα δεν βρέθηκε|sayfa bulunamadı',
  '(?:ページ|記事|商品)[がは](?:見つかりません|存在しません|ございません)|(?:页面|頁面|网页|網頁|商品|文章)(?:不存在|未找到)|找不到.{0,4}(?:页面|頁面|网页|網頁)|페이지를 찾을 수 없',
  'الصفحة غير موجودة|صفحه .{0,12}(?:یافت|پیدا) نشد|(?:הדף|העמוד) לא נמצא|(?:पृष्ठ|पेज) नहीं मिला|halaman tidak ditemukan|không tìm thấy trang|ไม่พบหน้า',
);

/** What a program prints, whatever the site's language. */
const DIAGNOSTIC = anyOf(
  '^(?:uncaught |unhandled )?(?:[\\w.]+\\.)?\\w+(?:Error|Exception)(?: \\[\\w+\\])?: \\S|^Traceback \\(most recent call last\\)',
  '^(?:[\\w.]+\\.)?\\w+(?:Error|Exception)\\b.* at \\S+ ?\\(\\S+:\\d+|^(?:liquid|template|twig|jinja|render|sql|mysql|php|smarty)(?: syntax)? error\\b.*:|^Template(?:NotFound|DoesNotExist|SyntaxError)\\b',
  'SQLSTATE\\[|\\bORA-\\d{5}|error in your SQL syntax|\\bE(?:CONNREFUSED|CONNRESET|TIMEDOUT|NOTFOUND)\\b.*\\d|Cannot read propert(?:y|ies) .*of (?:undefined|null)',
  '^(?:PHP )?(?:Fatal error|Parse error|Warning): .+ on line \\d+|^\\{\\s*"(?:error|errors|statusCode)"\\s*:|Minified React error|^(?:FATAL|CRITICAL|PANIC)(?: ERROR)?: \\S',
);

/** The bare word, which also heads many a healthy page. */
const ERROR_WORD = anyOf(
  '\\b(?:error|exception|failure|unavailable|erreur|indisponible|erro|errore|eroare|fout|fejl|feil|fel|virhe|hiba|hata|kesalahan)\\b|fehler\\b|störung',
  'błąd|chyba|greška|napaka|ошибка|помилка|грешка|σφάλμα|エラー|错误|錯誤|异常|오류|에러|خطأ|خطا|שגיאה|त्रुटि|lỗi|ข้อผิดพลาด',
);

/** "Try again later": nothing but a failure calls for it. */
const RETRY_LATER = anyOf(
  'again (?:later|shortly|soon|in a)|später (?:noch|erneut|wieder)|(?:réessayer?|réessayez) (?:plus tard|ultérieurement|dans)',
  '(?:de nuevo|nuevamente|inténtalo|inténtelo|intentarlo) (?:más tarde|en unos)|novamente (?:mais tarde|em )|riprova(?:re)? (?:più tardi|tra)|later (?:opnieuw|nog eens)',
  'ig[ej]e?n senare|ig[ej]e?n senere|myöhemmin uudelleen|ponownie (?:później|za)|znovu později|újra később|sonra (?:tekrar|yeniden)|(?:попробуйте|повторите|спробуйте).{0,18}(?:позже|позднее|пізніше)',
  '(?:時間をおいて|時間を置いて|しばらく.{0,10}から)、?(?:再度|もう一度)|稍[后後].?(?:重试|重試|再试|再試)|잠시 후.{0,2}다시|مرة أخرى لاحق|बाद में .{0,8}प्रयास|coba lagi nanti|thử lại sau',
);

/** What an error message goes on to say. */
const ADVICE = anyOf(
  'try (?:again|re)|retry|refresh|reload|sorry|apolog|contact|support|working on|been notified|check back|come back|go (?:back|home)|home ?page|persists|been (?:moved|removed)|\\b(?:request|reference|error|trace) (?:id|code)|oops',
  'erneut|später|entschuldig|startseite|réessay|désolé|accueil|de nuevo|más tarde|sentimos|novamente|desculpe|riprova|opnieuw|ponownie|igen|tekrar|попробуйте|повторите|спробуйте',
  'お試し|再度|申し訳|重试|重試|再试|稍[后後]|抱歉|다시 시도|죄송|مرة أخرى|لاحق|प्रयास|coba lagi|thử lại',
);

const SIGN_IN = anyOf(
  '\\b(?:sign|log)(?:ged|ed)?[ -]?(?:in|on)\\b|anmeld|einloggen|connectez|se connecter|inici(?:a|ar|e) sesi[oó]n|iniciar sessão|faça login|\\baccedi|inloggen|zaloguj|logga in',
  'войдите|войти|увійдіть|giriş yap|ログイン|サインイン|登录|登入|로그인|تسجيل الدخول|đăng nhập',
);

/** No message is longer; a paragraph that holds one of these phrases is talking about it. */
const MAX_PHRASED_CHARS = 220;

function says(phrases: RegExp): (text: string) => boolean {
  // Quoted words are mentioned, not meant, and a question asserts nothing.
  return (text) =>
    text.length <= MAX_PHRASED_CHARS &&
    phrases.test(text.replace(/`[^`]*`|“[^”]*”|«[^»]*»|「[^」]*」|(?<=\s)"[^"]*"|(?<=^|[.!。])[^.!。?？]*[?？]/g, '…'));
}

export const saysFailure = says(FAILURE);
export const saysNotFound = says(NOT_FOUND);
export const saysErrorWord = says(ERROR_WORD);
export const saysRetryLater = says(RETRY_LATER);
export const saysAdvice = says(new RegExp(`${ADVICE.source}|${RETRY_LATER.source}`, 'iu'));
export const saysSignIn = says(SIGN_IN);

/** It is filed under a label, as "Fixed: …" and "Re: …" are, and so is about a failure rather than one itself. */
export function isLabelled(text: string): boolean {
  const label = /^(\p{L}+): /u.exec(text)?.[1];
  return label !== undefined && !saysErrorWord(label) && !saysAdvice(label);
}

export function isDiagnostic(text: string): boolean {
  return DIAGNOSTIC.test(text);
}

export function saysSiteIsDown(text: string): boolean {
  return SITE_IS_DOWN.test(text);
}
