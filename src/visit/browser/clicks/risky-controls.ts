import { signInLink } from '../../../model/unsafe/links.js';
import type { Control } from '../protocol.js';

const DESTROYS =
  'delete|remove|destroy|erase|trash|discard|revoke|deactivate|unsubscribe|(?:log|sign)[- ]?(?:out|off)|' +
  'löschen|entfernen|supprimer|eliminar|borrar|elimina|excluir|verwijderen|usuń|удалить';
const COMMITS =
  'buy|purchase|pay|donate|(?:place|cancel) (?:\\w+ )?order|order now|book now|add to|subscribe|submit|send|save|' +
  'publish|confirm|approve|reject|accept|apply|reset|clear|empty|archive(?= )|disable|transfer|like|(?:un)?follow|' +
  '(?:up|down)?vote|mark|dismiss|restart|stop|purge|activate|enable|install|restore|cancel|yes|ok|kaufen|bestellen|speichern|senden|acheter|payer|envoyer|comprar|pagar|enviar';

const DESTRUCTIVE_WORD = new RegExp(`(?<!\\p{L})(?:${DESTROYS})(?!\\p{L})|削除|删除|삭제`, 'iu');
const OPENING_VERB = new RegExp(`^\\P{L}*(?:(?:${DESTROYS}|${COMMITS})(?!\\p{L})|購入|购买)`, 'iu');
/** A longer label is a card or a headline, which may speak of anything. */
const MAX_COMMAND_CHARS = 40;

/** Whether the control says that it acts. Its request would be refused anyway, unless it is a harmless-looking GET. */
export function isRisky({ label, hints }: Control, pageUrl: string): boolean {
  if (OPENING_VERB.test(label) || DESTRUCTIVE_WORD.test(hints)) return true;
  if (label.length <= MAX_COMMAND_CHARS && DESTRUCTIVE_WORD.test(label)) return true;
  return signInLink({ kind: 'click', text: label, url: new URL('/', pageUrl).href }, false) !== undefined;
}
