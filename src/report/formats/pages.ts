import type { Audited } from '../../audit/audited.js';
import { originOf } from '../../audit/site/crawled-site.js';
import { isAsset } from '../../model/link.js';
import { isStatusOnly } from '../../model/report.js';
import { printable } from '../../text/printable.js';
import { type PlacedLink, Places } from '../helpers/places.js';

/** A block for each page, as simple-web-crawler prints it. Pages on another origin than the first have a whole URL. */
export function* pages(audited: Audited): Iterable<string> {
  const places = new Places(audited);
  const origin = originOf(audited.crawl.record().roots[0] ?? '');
  for (const place of places.all) {
    const { url, kind, page } = place;
    if (kind !== 'page' || !page || places.landing(place) !== place) continue;
    const links = places.linksOf(place);
    const followed = links.filter((link) => !isAsset(link.kind));
    const isExternal = ({ target }: PlacedLink) => target.kind === 'external';
    const urlOf = ({ target }: PlacedLink) => target.url;
    const images = links.filter((link) => link.kind === 'image');
    const lines = [
      `Path: ${originOf(url) === origin ? url.slice(origin.length) : url}`,
      ...(page.finalUrl === url ? [] : [`  Redirects to: ${page.finalUrl}`]),
      ...(page.classification === 'valid' ? [] : [`  Status: ${page.status ?? 'no response'}, ${page.classification}`]),
      ...(isStatusOnly(page) ? [`  Status: ${page.status}, not opened`] : []),
      ...counted('Internal Links', followed.filter((link) => !isExternal(link)).map(urlOf)),
      ...counted(
        'Image Links',
        images.map((image) => `[${image.text}](${image.url})`),
      ),
      ...counted('External Links', followed.filter(isExternal).map(urlOf)),
    ];
    yield `${lines.map(printable).join('\n')}\n\n`;
  }
}

function counted(heading: string, texts: string[]): string[] {
  const distinct = [...new Set(texts)];
  return [`  ${heading} (${distinct.length}):`, ...distinct.map((text) => `    ${text}`)];
}
