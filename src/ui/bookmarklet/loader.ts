/** The address of a bookmark that opens the UI of the server at `server` over whatever page is showing. */
export function bookmarkletUrl(server: string): string {
  return `javascript:${encodeURIComponent(`void(${load})(${JSON.stringify(server)})`)}`;
}

/**
 * The bookmark holds this function's text, so it can use nothing from outside itself.
 * The panel's script reports a forbidden frame with an error event, as the browser does a forbidden script.
 */
function load(server: string): void {
  const address = `${server}/?url=${encodeURIComponent(location.href)}`;
  const script = document.createElement('script');
  const openWindow = () => {
    const opened = open(address, '_blank', 'popup,width=1100,height=820');
    if (opened) {
      opened.opener = null;
      return;
    }
    // Pop-ups are blocked too, but a link that is clicked is not.
    const link = Object.assign(document.createElement('a'), { href: address, target: '_blank' });
    link.textContent = 'Open rendercrawl';
    link.style.cssText =
      'all:initial;position:fixed;top:16px;right:16px;z-index:2147483647;padding:12px 18px;border-radius:10px;background:#4541d0;color:#fff;font:600 15px sans-serif;cursor:pointer';
    link.onclick = () => setTimeout(() => link.remove());
    document.documentElement.append(link);
    link.focus();
  };
  try {
    script.onerror = openWindow;
    script.src = `${server}/bookmarklet.js`;
    document.documentElement.append(script);
  } catch {
    openWindow();
  }
}
