import { useState } from 'preact/hooks';
import { Icon } from './icon.js';

/** The page follows the system's theme until this is pressed. */
export function ThemeSwitch() {
  const [isDark, setDark] = useState(() => getComputedStyle(document.documentElement).colorScheme === 'dark');
  const toggle = () => {
    document.documentElement.dataset.theme = isDark ? 'light' : 'dark';
    setDark(!isDark);
  };
  return (
    <button
      type="button"
      class="button"
      aria-label="Dark theme"
      title="Dark theme"
      aria-pressed={isDark}
      onClick={toggle}
    >
      <Icon name="theme" />
    </button>
  );
}
