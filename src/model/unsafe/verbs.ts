/**
 * How much a verb needs around it to count. `acts`: it names no page. `commands`: it could, so it counts when signed in.
 * `ambiguous`: it is as often a noun or a place, so it also needs a record to act on.
 */
export type VerbKind = 'acts' | 'commands' | 'ambiguous';

export const LOG_OUT = [
  '(?:log|sign)[-_ ]?(?:me[-_ ]?)?(?:out|off)|end[-_ ]?session',
  'abmelden|ausloggen|(?:se[- ])?d[ée]conne(?:xion|cter)|cerrar[-_ ]sesi[oó]n|terminar[-_ ]sess[aã]o|sair|esci|disconnetti',
  'uitloggen|afmelden|logga[-_ ]ut|logg[-_ ]ut|log[-_ ]ud|kirjaudu[-_ ]ulos|wyloguj(?:[-_ ]si[eę])?|odhl[aá]sit(?: se)?',
  'çıkış yap|выйти|выход|вийти|ログアウト|サインアウト|退出登录|登出|注销|로그아웃|تسجيل الخروج',
].join('|');

const VERBS: Record<VerbKind, string> = {
  acts: `delete destroy remove erase purge wipe revoke cancel activate deactivate reactivate enable disable approve
    disapprove reject dismiss discard toggle suspend upvote downvote impersonate resend revert rollback terminate
    löschen loeschen entfernen stornieren supprimer effacer eliminar borrar elimina cancella excluir apagar verwijderen
    verwijder usuń удалить 削除 删除 삭제`,
  commands: `accept decline deny confirm acknowledge resolve reopen close clear empty flush reset restore restart reboot
    shutdown stop kill abort pause retry rerun requeue rebuild reindex regenerate rotate redeploy execute publish
    subscribe ban kick lock mute snooze hide mark move promote demote assign grant refund void duplicate clone undo del
    rm detach disconnect expire invalidate prune finalize fulfill send increment decrement`,
  ambiguous: `trash spam archive block flag like dislike follow watch star pin vote favorite favourite bookmark start run
    resume sync merge install upgrade deploy complete finish done copy join leave ship pay claim apply set make switch
    save submit protect patrol drop`,
};
const FORCES = new Map(
  Object.entries(VERBS).flatMap(([verbKind, verbs]) =>
    verbs.split(/\s+/).map((verb) => [verb, verbKind as VerbKind] as const),
  ),
);
/** Shorter verbs begin too many other words: banner, delivery, pinned. */
const MIN_PREFIX_LETTERS = 4;
const VERB_PREFIX = new RegExp(
  `^(?:un)?(?:${[...FORCES.keys()].filter(({ length }) => length >= MIN_PREFIX_LETTERS).join('|')})(?=.{3})`,
);
/** What follows the verb in deleted, cancellation, marketing and subscribers, which name a state or a thing. */
const DERIVED =
  /^(?:.?(?:ed|ing|ers?|ors?|ions?|ations?|ments?|als?|able|ance|age|ist)|d|rs?|et|up|down)s?$|^(?:et|ed)/;
/** These ask for a page or a form, also with their object appended. */
const READING_VERB =
  /^(?:view|show|list|get|read|display|browse|search|find|fetch|load|query|edit|modify|new|add|create|preview|print|open|compare|render|download|export)/;
/** These name a page, unless anything is appended, as in `orderup`. */
const PAGE_NAME =
  /^(?:index|filter|form|detail|info|history|diff|raw|revision|page|home|main|dashboard|admin|recent|calendar|overview|summary|profile|setting|help|log|stat|report|login|item|article|post|topic|thread|product|category|user|member|order)s?$/;

/** The words of `markAllRead`, `delete_user.php` or `articles.publish`, in lower case. */
export function wordsIn(name: string): string[] {
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').toLowerCase();
  return spaced.match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** Undoing something is never a page's name, so `unwatch` acts though `watch` may not. */
export function verbKindOf(word = ''): VerbKind | undefined {
  return FORCES.get(word) ?? (word.startsWith('un') && FORCES.has(word.slice(2)) ? 'acts' : undefined);
}

/** Splits `trashcomment` after its verb. */
export function splitAfterVerb(word: string): string[] {
  const verb = verbKindOf(word) ? undefined : VERB_PREFIX.exec(word)?.[0];
  return verb === undefined || DERIVED.test(word.slice(verb.length)) ? [word] : [verb, word.slice(verb.length)];
}

/** Whether an action asks for a page or a form, as `viewtopic`, `item_edit` and `orders` do, and `item_moveup` does not. */
export function onlyReads(action: string): boolean {
  const words = wordsIn(action.split(/[/.]/).at(-1) as string);
  if (/(save|submit)$/.test(words.at(-1) ?? '')) return false;
  return words.some((word) => READING_VERB.test(word)) || words.every((word) => PAGE_NAME.test(word));
}
