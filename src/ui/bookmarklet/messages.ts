/** From the framed UI to the page around it: the frame has loaded. */
export const READY = 'rendercrawl:ready';
/** The page's answer. The browser stamps it with the page's origin, which the page cannot forge. */
export const HELLO = 'rendercrawl:hello';
