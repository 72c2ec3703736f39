import { SaxesParser } from 'saxes';
import { format } from '../../src/report/index.js';
import { audited, GONE } from '../support/audit.js';
import { at, doc, type Facts, redirected, render, view } from '../support/facts.js';

export async function print(name, result, colour = false) {
  return [...(await format(name, result, { out: 'out', colour }))].join('');
}

const request = { url: at('/api/stock'), method: 'GET', status: 500, outcome: 'http-error' as const };
const STARVED: Facts = { render: render({ view: view({ blocks: [] }), requests: [request] }), second: true };

/** One of each kind of URL and fault. */
export function shop(settings?) {
  return audited(
    {
      '/': {
        links: [
          { url: '/about', href: 'about' },
          { url: '/gone', text: 'Sale' },
          '/old',
          '/stock',
          '/private',
          '/archive',
          'https://a.test/',
          { url: '/logo.png', kind: 'image', text: 'Logo' },
          { url: '/subscribe', kind: 'form', method: 'post' },
        ],
      },
      '/about': { links: ['/', '/gone'], target: { inSitemap: true } },
      '/gone': GONE,
      '/old': { ...redirected('/old', '/older', '/about'), links: ['/', '/gone'] },
      '/stock': STARVED,
      '/private': { target: { action: 'skip', reason: 'robots' } },
      '/archive': { target: { action: 'skip', reason: 'excluded' } },
      '/subscribe': { status: 405, target: { action: 'check' } },
      '/logo.png': { contentType: 'image/png' },
      'https://a.test/': {},
    },
    {},
    settings,
  );
}

/** The shop, where /gone is known, /stock and /old are new, one finding is fixed and one was not compared. */
export function comparedShop(settings?, isKnown = ({ url }) => url === at('/gone')) {
  const result = shop(settings);
  const { report } = result;
  for (const finding of report.findings) finding.baseline = isKnown(finding) ? 'known' : 'new';
  const known = report.findings.filter(isKnown).length;
  const past = (path) => ({
    id: path,
    rule: 'broken-link',
    severity: 'error' as const,
    url: at(path),
    message: `${path} is gone.`,
  });
  report.baseline = {
    new: report.findings.length - known,
    known,
    fixed: [past('/mended')],
    notCompared: [past('/far')],
  };
  return result;
}

/** A site that puts this text wherever it can. */
export function saying(text) {
  const url = `/x/${encodeURIComponent(Buffer.from(text).toString())}?a=[1]&b=|%`;
  const links = [
    { url, text, href: text },
    { url: '/a.png', kind: 'image' as const, text },
  ];
  return audited({ '/': { links, doc: doc({ title: text }) }, [url]: GONE }, { notices: [text] });
}

// biome-ignore lint/suspicious/noExplicitAny: an element has whatever attributes the file gave it
type XmlElement = Record<string, any>;

/** Every element in document order, by a strict parser that throws on anything but well-formed XML. */
export function readXml(xml) {
  const elements: XmlElement[] = [];
  const open: XmlElement[] = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = { tag: name, ...attributes, text: '', children: [] };
    open.at(-1)?.children.push(element);
    open.push(element);
    elements.push(element);
  });
  parser.on('text', (text) => {
    const parent = open.at(-1);
    if (parent) parent.text += text;
  });
  parser.on('closetag', () => open.pop());
  parser.write(xml).close();
  return (name) => elements.filter(({ tag }) => tag === name);
}
