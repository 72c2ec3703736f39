import type { Purpose, Step } from '../../../model/step.js';
import { signInLink } from '../../../model/unsafe/links.js';
import type { Control } from '../protocol.js';

const DESTROYS =
  'delete|remove|destroy|erase|trash|discard|revoke|deactivate|unsubscribe|(?:log|sign)[- ]?(?:out|off)|' +
  'löschen|entfernen|supprimer|eliminar|borrar|elimina|excluir|verwijderen|usuń|удалить';
const COMMITS =
  'buy|purchase|pay|donate|(?:place|cancel) (?:\\w+ )?order|order now|book now|add\\b.* to|subscribe|submit|send|save|' +
  'publish|confirm|approve|reject|accept|apply|reset|clear|empty|archive(?= )|disable|transfer|like|(?:un)?follow|' +
  '(?:up|down)?vote|mark|dismiss|restart|stop|purge|activate|enable|install|restore|cancel|yes|ok|kaufen|bestellen|speichern|senden|acheter|payer|envoyer|comprar|pagar|enviar';

const DESTRUCTIVE_WORD = new RegExp(`(?<!\\p{L})(?:${DESTROYS})(?!\\p{L})|削除|删除|삭제`, 'iu');
const DESTRUCTIVE_VERB = new RegExp(`^\\P{L}*(?:${DESTROYS})(?!\\p{L})`, 'iu');
const COMMITTING_VERB = new RegExp(`^\\P{L}*(?:(?:${COMMITS})(?!\\p{L})|購入|购买)`, 'iu');
/** Alone they open a form. On a form's button they send it. */
const CREATING_VERB = /^\P{L}*(add|create|post|update|set|change|join|sign up|register|invite)\b/iu;
/** These send a search as well as anything else. */
const NEUTRAL_VERB = /^\P{L}*(apply|submit|ok|update)\b/iu;
const PAGING =
  /^\P{L}*((load|show|see|view) (\w+ )?(more|older|all)|more \w+|next|older|weiter|mehr|suivant|siguiente)\b|^[›»→>]$/iu;
const FILTERING = /^\P{L}*(sort|filter|order by)/iu;
const SETTING = /\b(columns?|density|theme|language|locale|currency|time.?zone|per.?page|page.?size)\b/i;
/** A longer label is a card or a headline, which may speak of anything. */
const MAX_COMMAND_CHARS = 40;

/** It says that it deletes or logs out. Such a control is never pressed, whatever would stop its request. */
export function isDestructive({ label, hints, button = '', value = '' }: Control, pageUrl: string): boolean {
  if (DESTRUCTIVE_VERB.test(label) || DESTRUCTIVE_WORD.test(`${hints} ${button} ${value}`)) return true;
  if (label.length <= MAX_COMMAND_CHARS && DESTRUCTIVE_WORD.test(label)) return true;
  const asLink = { kind: 'click', text: label, url: new URL('/', pageUrl).href } as const;
  return !COMMITTING_VERB.test(label) && signInLink(asLink, false) !== undefined;
}

/** `opener` is the step that revealed the control. */
export function stepFor(control: Control, isSignedIn: boolean, opener?: Step): Step {
  const { key, gesture, role, label, beside, value, inLayout, isOnRecord } = control;
  const isInherited = opener?.purpose === 'commits' || (opener?.purpose === 'filters' && role === 'option');
  const purpose = isInherited ? opener.purpose : purposeOf(control, isSignedIn);
  return { key, gesture, purpose, role, label, beside, value, inLayout, isOnRecord };
}

/** When signed in, a switch may be a setting that is saved by a GET. */
function purposeOf(control: Control, isSignedIn: boolean): Purpose {
  const { kind, gesture, label, hints, inLayout } = control;
  if (kind === 'search' || kind === 'field' || kind === 'toggle') {
    const button = control.button ?? (gesture === 'click' ? label : '');
    const acts =
      COMMITTING_VERB.test(control.value ?? '') ||
      ((COMMITTING_VERB.test(button) || CREATING_VERB.test(button)) &&
        !(kind === 'search' && NEUTRAL_VERB.test(button)));
    const isInDoubt = SETTING.test(`${label} ${hints}`) || (kind !== 'search' && gesture !== 'choose');
    return acts || (isSignedIn && isInDoubt) ? 'commits' : 'filters';
  }
  if (kind === 'submitter' || COMMITTING_VERB.test(label)) return 'commits';
  if (gesture === 'click' && PAGING.test(label)) return 'pages';
  if (FILTERING.test(label)) return 'filters';
  return kind === 'way' || inLayout ? 'navigates' : 'other';
}
