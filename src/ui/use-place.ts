import { useLayoutEffect, useRef } from 'preact/hooks';

/**
 * A new place starts at its top, for the keyboard as for the eye. One that the reader comes back to, by the browser's
 * history or because it was `kept` meanwhile, is found as it was left. Returns a ref for the main element.
 */
export function usePlace(place: string, isKept: boolean) {
  const main = useRef<HTMLElement>(null);
  const shown = useRef(place);
  const left = useRef(new Map<string, { top: number; focused: Element | null }>()).current;
  // The old view is still drawn at this point.
  if (shown.current !== place) left.set(shown.current, { top: scrollY, focused: document.activeElement });
  useLayoutEffect(() => {
    history.scrollRestoration = 'manual';
    return () => {
      history.scrollRestoration = 'auto';
    };
  }, []);
  // biome-ignore lint/correctness/useExhaustiveDependencies: only a change of place moves the reader
  useLayoutEffect(() => {
    const before = isKept || history.state?.wasShown ? left.get(place) : undefined;
    history.replaceState({ wasShown: true }, '');
    if (shown.current === place) return;
    shown.current = place;
    const focused = before?.focused?.isConnected && before.focused !== document.body ? before.focused : main.current;
    (focused as HTMLElement | null)?.focus({ preventScroll: true });
    scrollTo(0, before?.top ?? 0);
  }, [place]);
  return main;
}
