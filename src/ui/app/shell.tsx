import type { ComponentChildren } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { Icon } from '../parts/icon.js';
import { ThemeSwitch } from '../parts/theme-switch.js';
import { useRoute } from '../route.js';
import { currentToken, signOut } from './api.js';

export const IS_FRAMED = window.top !== window;

const TABS = [
  ['', 'New crawl'],
  ['history', 'History'],
  ['bookmarklet', 'Bookmarklet'],
];

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · rendercrawl`;
  }, [title]);
}

interface ShellProps {
  title: string;
  /** Leaves out the ways to other screens. */
  isLocked?: boolean;
  children: ComponentChildren;
}

/** What surrounds every screen but a report. In a panel, the panel's own bar does. */
export function Shell({ title, isLocked, children }: ShellProps) {
  const [view] = useRoute('#/');
  const main = useArrival();
  useTitle(title);
  return (
    <>
      {!IS_FRAMED && (
        <header class="top">
          <div class="top-row">
            <p class="brand product">
              <Icon name="logo" />
              <b>rendercrawl</b>
            </p>
            {!isLocked && currentToken() && (
              <button type="button" class="button" onClick={signOut}>
                Sign out
              </button>
            )}
            <ThemeSwitch />
          </div>
          <nav class="tabs" aria-label="Main">
            {!isLocked &&
              TABS.map(([route, label]) => (
                <a key={route} href={`#/${route}`} aria-current={route === view ? 'page' : undefined}>
                  {label}
                </a>
              ))}
          </nav>
        </header>
      )}
      <main ref={main} class="screen" tabIndex={-1}>
        {children}
      </main>
    </>
  );
}

let isFirstScreen = true;

/** A new screen starts at its top, for the keyboard as for the eye. A panel never takes the focus from its page. */
function useArrival() {
  const main = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (!isFirstScreen && document.hasFocus()) main.current?.focus({ preventScroll: true });
    if (!isFirstScreen) scrollTo(0, 0);
    isFirstScreen = false;
  }, []);
  return main;
}
