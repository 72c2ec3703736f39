/** The host's important rules beat the page's own, and `all` stops inheritance at the shadow root. */
export const PANEL_STYLE = `
:host { all: initial !important; }
:host::before, :host::after { display: none !important; }
* { box-sizing: border-box; }
.panel {
  position: fixed; inset: auto; z-index: 2147483647; display: flex; flex-direction: column; overflow: visible;
  margin: 0; padding: 0; border: 1px solid #8b90b459; border-radius: 14px; direction: ltr;
  color-scheme: light dark; color: light-dark(#161b28, #e7eaf2); background: light-dark(#f5f6f9e0, #161a24e6);
  backdrop-filter: blur(18px); box-shadow: 0 24px 64px #05070c59; font: 600 14px system-ui, sans-serif;
}
.bar { display: flex; align-items: center; gap: 4px; padding: 0 16px 0 8px; }
button, a { padding: 6px 8px; border: 0; border-radius: 7px; background: none; color: inherit; font: inherit; cursor: pointer; }
a { font-weight: 400; font-size: 13px; text-decoration: none; }
a:hover, .close:hover { background: #8b90b433; }
:focus-visible { outline: 2px solid light-dark(#4541d0, #a5adff); outline-offset: -2px; }
.grip { flex: 1; height: 42px; text-align: left; cursor: move; }
.grip, .corner { touch-action: none; user-select: none; }
iframe { flex: 1; width: 100%; min-height: 0; border: 0; border-radius: 0 0 13px 13px; }
.dragging iframe { pointer-events: none; }
.corner { position: absolute; width: 24px; height: 24px; padding: 0; border: 0 solid transparent; border-radius: 0; }
.corner:hover, .corner:focus-visible { border-color: #7d79f6; outline: none; }
.top { top: -8px; border-top-width: 3px; }
.bottom { bottom: -8px; border-bottom-width: 3px; }
.left { left: -8px; border-left-width: 3px; }
.right { right: -8px; border-right-width: 3px; }
.top.left, .bottom.right { cursor: nwse-resize; }
.top.right, .bottom.left { cursor: nesw-resize; }
@media (prefers-reduced-motion: no-preference) { .panel { animation: appear 0.18s; } }
@keyframes appear { from { opacity: 0; } }
`;
