import type { Link } from '../../model/link.js';

/** A page's links as a list for each field, which passes between threads in half the time that objects take. */
export type LinkColumns = ReturnType<typeof toColumns>;

export function toColumns(links: Link[]) {
  return {
    kinds: links.map(({ kind }) => kind),
    texts: links.map(({ text }) => text),
    hrefs: links.map(({ href }) => href),
    urls: links.map(({ url }) => url),
    methods: links.map(({ method }) => method),
    confirms: links.map(({ confirms }) => confirms),
    inNavigation: links.map(({ inNavigation }) => inNavigation),
    inMenu: links.map(({ inMenu }) => inMenu),
    lists: links.map(({ list }) => list),
  };
}

export function fromColumns({
  kinds,
  texts,
  hrefs,
  urls,
  methods,
  confirms,
  inNavigation,
  inMenu,
  lists,
}: LinkColumns): Link[] {
  return kinds.map((kind, index) => {
    const link: Link = { kind, text: texts[index] as string, href: hrefs[index], url: urls[index] as string };
    if (methods[index] !== undefined) link.method = methods[index];
    if (confirms[index]) link.confirms = true;
    if (inNavigation[index]) link.inNavigation = true;
    if (inMenu[index]) link.inMenu = true;
    if (lists[index] !== undefined) link.list = lists[index];
    return link;
  });
}
