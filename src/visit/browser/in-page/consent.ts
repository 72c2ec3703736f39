import AutoConsent, { type ContentScriptMessage, type RuleBundle } from '@duckduckgo/autoconsent';
import compact from '@duckduckgo/autoconsent/rules/compact-rules.json' with { type: 'json' };
import { answerIn, asksForConsent, type ConsentAnswer, questionIn } from '../../../model/content/consent.js';
import { ANSWERER, type Answerer } from '../consent/protocol.js';

// Runs only in the one page on which a crawl answers the request for consent.

const CONTROLS = 'button, a, input[type="submit"], input[type="button"], [role="button"]';
const DIALOG = 'dialog, [role="dialog"], [role="alertdialog"], [aria-modal="true"]';
const TEXT_FIELD =
  'textarea, input:not([type="checkbox"], [type="radio"], [type="button"], [type="submit"], [type="hidden"])';
/** With more text around it than this, a button need not be about the part that speaks of cookies. */
const MAX_REQUEST_CHARS = 3000;
/** A box with this much text on another subject is not part of the request. */
const MAX_UNRELATED_CHARS = 150;
const ENDED = ['nothingDetected', 'optOutFailed', 'optInFailed', 'done'];

const answerer: Answerer = {
  byLibrary(wanted) {
    return new Promise((resolve) => {
      const onMessage = async (message: ContentScriptMessage): Promise<void> => {
        if (message.type === 'autoconsentDone') resolve(true);
        if (message.type === 'report' && ENDED.includes(message.state.lifecycle)) resolve(false);
      };
      const config = {
        autoAction: wanted === 'rejected' ? ('optOut' as const) : ('optIn' as const),
        isMainWorld: true,
        enablePrehide: false,
        // Hiding a dialog answers nothing.
        enableCosmeticRules: false,
        // The dialog is there already. The library looks for unknown ones on its second pass, and can only decline them.
        detectRetries: wanted === 'rejected' ? 1 : 0,
        heuristicMode: wanted === 'rejected' ? ('reject' as const) : ('off' as const),
      };
      new AutoConsent(onMessage, config, { compact } as unknown as RuleBundle);
    });
  },

  byLabel(wanted) {
    const choices = controlsIn(document).flatMap((control) => {
      const answer = answerIn(labelOf(control));
      return answer && control.checkVisibility() && isInRequest(control) ? { control, answer } : [];
    });
    const isButton = ({ control }: { control: Element }) => Number(control.localName !== 'a');
    const having = (answer: ConsentAnswer) => choices.filter((choice) => choice.answer === answer);
    const [choice] = (having(wanted).length > 0 ? having(wanted) : having('accepted')).sort(
      (a, b) => isButton(b) - isButton(a),
    );
    // Only after this call has returned, since the press may leave the page.
    if (choice) void Promise.resolve().then(() => choice.control.click());
    return choice?.answer;
  },
};

function controlsIn(root: Document | ShadowRoot): HTMLElement[] {
  return [...root.querySelectorAll<HTMLElement>('*')].flatMap((element) => [
    ...(element.matches(CONTROLS) ? [element] : []),
    ...(element.shadowRoot ? controlsIn(element.shadowRoot) : []),
  ]);
}

function shownText(element: HTMLElement): string {
  // biome-ignore lint/performance/useDomNodeTextContent: hidden steps of a dialog, and scripts, must not count
  return element.innerText ?? '';
}

function labelOf(control: HTMLElement): string {
  return (shownText(control) || control.getAttribute('value') || control.ariaLabel || '').replace(/\s+/g, ' ').trim();
}

/** The nearest box around it that has more to say than its controls do must speak of consent, and ask for nothing else. */
function isInRequest(control: HTMLElement): boolean {
  for (let box = control.parentElement; box; box = box.parentElement) {
    const text = shownText(box);
    if (text.length > MAX_REQUEST_CHARS || box.querySelector(TEXT_FIELD)) return false;
    const isOverlay = box.matches(DIALOG) || getComputedStyle(box).position === 'fixed';
    const labels = [...box.querySelectorAll<HTMLElement>(CONTROLS)].map(labelOf);
    if (asksForConsent(questionIn(text, labels.filter(answerIn)), isOverlay)) return true;
    if (isOverlay || text.length - labels.join(' ').length > MAX_UNRELATED_CHARS) return false;
  }
  return false;
}

// The agent keeps a page that it has read from leaving. An answer may have to.
Reflect.get(window, 'navigation')?.addEventListener(
  'navigate',
  (event: Event) => event.stopImmediatePropagation(),
  true,
);
Reflect.set(window, ANSWERER, answerer);
