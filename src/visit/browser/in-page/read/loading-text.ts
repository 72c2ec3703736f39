const LOADING_WORDS = [
  'loading|fetching|please wait|one moment|just a (?:moment|sec(?:ond)?)|hang (?:on|tight)|initiali[sz]ing',
  'lädt|laden|lade|bitte warten|einen moment|chargement|veuillez patienter|cargando|espere|carregando|a carregar|aguarde',
  'caricamento|attendere|bezig met laden|even geduld|laddar|indlæser|laster|ladataan|ładowanie|wczytywanie|načítání|načítám',
  'betöltés|se încarcă|yükleniyor|загрузка|подождите|завантаження|φόρτωση|memuat|đang tải|(?:جاري|جارٍ|جار) التحميل|טוען',
  'लोड हो रहा है|로딩 ?중|불러오는 중',
].join('|');
/** Says that something loads, and no more: a sentence about loading has no ellipsis and more words. */
const LOADING = new RegExp(
  `^[^\\p{L}]{0,4}(?:${LOADING_WORDS})(?:[\\s,][^.…]{0,45}(?:\\.{2,}|…)(?: ?please wait\\.*)?|(?:,? please wait| en cours| in corso| data| content)?[\\s.…!\\d%]*)$` +
    '|^.{0,30}(?:(?:wird|werden) geladen|yükleniyor|読み込み中|読み込んでいます|ロード中|加载中|載入中|加載中|로딩 ?중|불러오는 중)(?:です|입니다)?[\\s.…。]*$' +
    '|^(?:正在加载|正在載入|请稍候|กำลังโหลด).{0,12}$',
  'iu',
);
const MAX_LOADING_CHARS = 70;

export function isLoadingText(text: string): boolean {
  return text.length > 1 && text.length <= MAX_LOADING_CHARS && LOADING.test(text);
}
