import { ownPath, pathMatcher } from './rules.js';

/** The headers that a host adds for some paths. A header without a value is taken away again. */
export interface HeaderBlock {
  path: string;
  headers: [name: string, value?: string][];
}

/** `origin` is that of the build's server. */
export type HeadersFor = (path: string, origin: string) => Map<string, string>;

const HEADER = /^(?:!\s*([\w-]+)|([\w-]+)\s*:\s*([\t\x20-\x7e]*))$/;
/** These belong to the connection or to the host itself, or would only have the browser ask for a file again. */
const LEFT_OUT = /^(basic-auth|cache-control|clear-site-data|connection|content-length|transfer-encoding)$/;

/** `_headers`, as Netlify and Cloudflare read it. `unread` are the numbers of the lines that are no part of a rule. */
export function parseHeaders(text: string): { blocks: HeaderBlock[]; unread: number[] } {
  const blocks: HeaderBlock[] = [];
  const unread: number[] = [];
  for (const [index, line] of text
    .split(/\r\n|[\r\n]/)
    .map((one) => one.trim())
    .entries()) {
    if (line === '' || line.startsWith('#')) continue;
    const [, detached, name = detached, value] = HEADER.exec(line) ?? [];
    const block = blocks.at(-1);
    if (/^(\/|https?:\/\/)/i.test(line)) blocks.push({ path: line, headers: [] });
    else if (name && block) block.headers.push([name, value]);
    else unread.push(index + 1);
  }
  return { blocks, unread };
}

/** Of two blocks that set one header, the later wins, unless the host `joins` them. */
export function headersFor(blocks: HeaderBlock[], publicOrigin: string | undefined, joins: boolean): HeadersFor {
  const own = blocks.flatMap(({ path, headers }) => {
    const pattern = ownPath(path, publicOrigin);
    return pattern ? { matches: pathMatcher(pattern), headers } : [];
  });
  return (path, origin) => {
    const all = new Map<string, string>();
    for (const { headers } of own.filter(({ matches }) => matches(path))) {
      const ofBlock = new Set<string>();
      for (const [given, value] of headers) {
        const name = given.toLowerCase();
        const earlier = joins || ofBlock.has(name) ? all.get(name) : undefined;
        ofBlock.add(name);
        if (value === undefined || LEFT_OUT.test(name)) all.delete(name);
        else
          all.set(
            name,
            (earlier ? `${earlier}, ` : '') +
              (name.startsWith('content-security') ? policyAt(origin, value, publicOrigin) : value),
          );
      }
    }
    return all;
  };
}

/** A policy that allows the public site, by its name or its scheme, must allow the server that stands in for it. */
function policyAt(origin: string, policy: string, publicOrigin: string | undefined): string {
  const names = ['https:', ...(publicOrigin ? [publicOrigin, `${publicOrigin}/`, new URL(publicOrigin).host] : [])];
  return policy
    .replace(/upgrade-insecure-requests|report-(uri|to)[^;,]*/gi, '')
    .replace(/[^\s;,]+/g, (source) => (names.includes(source) ? `${source} ${origin}` : source));
}
