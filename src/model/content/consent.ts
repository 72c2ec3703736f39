// Which of a page's controls answers a request for consent can only be told from its words.

export type ConsentAnswer = 'rejected' | 'accepted';

const COOKIES = /cookie|evästee?|ciastecz|sütik|çerez|куки|クッキー|쿠키/i;
const TRACKING =
  /track(ing|ers)|advert|\bads\b|analytics|personali[sz]|werbung|publicit|pubblicit|publicidad|advertenti/i;
const PERMISSION =
  /consent|privacy|\bagree|\baccept|\bwe use|\buses? (\w+ )?cookies|einwillig|zustimm|datenschutz|verwende|\bnutz|utili[sz]|confidentialit|privacidad|\busa(mos)?\b|gebruik|toestemming|använd|bruger|bruker|używa|zgod/i;

const REJECTS =
  /^(no\b|non\b|nein\b)|\b(reject|decline|refuse[rz]?|deny|disagree|opt.out|do not (accept|agree|allow|sell)|don.t (accept|agree|allow)|without (accept|agree|consent|cookies|track)\w*|ablehnen|verweigern|sans accepter|rechazar|rifiuta\w*|rejeitar|recusar|weiger\w*|afwijzen|avvisa|neka|afvis|odrzuć)(?!\p{L})|\b(only|just|nur|solo|sólo|uniquement|seulement|alleen|apenas)\b|\b(necessary|essential|required|notwendige|essenzielle)\b/iu;
const ACCEPTS =
  /^(ok(ay)?|yes|ja|oui|sí|got it|i understand|understood|continue|verstanden)(?!\p{L})|\b(accept\w*|agree|allow|i consent|akzeptieren|zustimmen|annehmen|einverstanden|stimme zu|erlauben|d.accord|acept\w+|accett\w+|aceit\w+|akkoord|godkänn|akceptuj\w*|zgadzam)(?!\p{L})|同意/iu;
/** These cost money, or lead to more questions. */
const NO_ANSWER =
  /subscri|abonn|\babo\b|\bpay\b|\bbuy\b|[$€£]|sign.?(in|up)|log.?in|policy|settings|preferences|\bmore\b|\babout\b|\bhow\b/i;
const MAX_LABEL_CHARS = 45;

/** On top of a page, the mere word is enough. In its content it may be a recipe's. */
export function asksForConsent(text: string, isOverlay: boolean): boolean {
  if (COOKIES.test(text)) return isOverlay || PERMISSION.test(text) || TRACKING.test(text);
  return TRACKING.test(text) && PERMISSION.test(text);
}

/** The text of a box without the labels that could answer any question, such as "Accept". */
export function questionIn(text: string, labels: string[]): string {
  return labels.reduce((rest, label) => (COOKIES.test(label) ? rest : rest.replace(label, ' ')), text);
}

/** What pressing a control with this label would say. */
export function answerIn(label: string): ConsentAnswer | undefined {
  if (label.length > MAX_LABEL_CHARS || NO_ANSWER.test(label)) return undefined;
  return REJECTS.test(label) ? 'rejected' : ACCEPTS.test(label) ? 'accepted' : undefined;
}
