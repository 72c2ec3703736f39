import { article, PNG, page } from '../../../../fixtures/html.js';
import { contentOf } from '../../../../src/model/content/content.js';
import { expect, pathsOf, scripted, test } from '../../../support/visitor.js';

const closed = (html: string) => `<template shadowrootmode="closed">${html}</template>`;
const TALL = '<div style="height: 3000px"></div>';

test('finds links in every kind of shadow root', async ({ serve, visit }) => {
  const site = await serve({
    '/': scripted(
      `for (const mode of ['open', 'closed'])
        document.getElementById(mode).attachShadow({ mode }).innerHTML = '<a href="/' + mode + '">Go</a>';`,
      `<div id="open"></div><div id="closed"></div>
      <div><template shadowrootmode="open"><a href="/declared-open">Go</a></template></div>
      ${'<div>'.repeat(200)}<x-card>${closed(`<a href="/declared">Go</a><p>${closed('<a href="/nested">Go</a>')}</p>`)}</x-card>`,
    ),
  });
  expect(pathsOf(await visit(site.url('/'))).sort()).toEqual([
    '/closed',
    '/declared',
    '/declared-open',
    '/nested',
    '/open',
  ]);
});

test('what a declared closed root shows is content', async ({ serve, visit }) => {
  const site = await serve({ '/': page(`<div>${closed('<h1>Walks</h1><p>Twelve walks along the river.</p>')}</div>`) });
  const { render } = (await visit(site.url('/'))).visit;
  expect(render?.ended).not.toBe('deadline');
  expect(render && contentOf(render.view).isEmpty).toBe(false);
});

test("finds links in frames, and in another site's frame those that lead back", async ({ serve, visit }) => {
  const site = await serve({ '/dir/frame': '<a href="same">Go</a><iframe srcdoc="<a href=/deep>Go</a>"></iframe>' });
  const port = await serve({ '/': '<a href="/other-port">Go</a>' });
  const other = await serve(
    { '/': `<a href="/theirs">Go</a><a href="${site.url('/back')}">Go</a>` },
    { host: '127.0.0.2' },
  );
  site.routes['/'] = article(
    'Frames',
    `<iframe src="/dir/frame"></iframe><iframe src="${port.url('/')}"></iframe><iframe src="${other.url('/')}"></iframe>
    <iframe srcdoc="<a href=/inline>Go</a>"></iframe><iframe sandbox srcdoc="<a href=/sandboxed>Go</a>"></iframe>`,
  );
  const outcome = await visit(site.url('/'));
  expect(pathsOf(outcome).sort()).toEqual(['/back', '/deep', '/dir/same', '/inline', '/other-port', '/sandboxed']);
  expect(pathsOf(outcome, 'frame')).toEqual(['/dir/frame', '/', '/']);
});

test('finds what markup and style sheets refer to, against the base', async ({ serve, visit }) => {
  const head = `<base href="/b/"><meta http-equiv="refresh" content="60; url=later"><link rel="icon" href="i.ico">
    <style>h1 { background: url(sheet.png) }</style>`;
  const body = `<h1>Markup</h1><p style="background: url('inline.png')">All the ways in which markup can refer.</p>
    <svg><a href="svg"><text>A</text></a><a xlink:href="xlink"><text>B</text></a><image href="drawn.png"/></svg>
    <img src="map.png" usemap="#m"><map name="m"><area href="area" alt="Area"></map>
    <form action="send" method="post"><button formaction="draft">Keep</button></form>
    <picture><source srcset="wide,1.png 2x, wider.png 3x"><img src="small.png"></picture>
    <video poster="poster.png" preload="none"><source src="film.mp4"><track src="words.vtt"></video>
    ${TALL.repeat(4)}<img loading="lazy" src="lazy.png">`;
  const site = await serve({ '/': page(body, { head }), '/b/*': PNG });
  const outcome = await visit(site.url('/'));
  const names = (kind: string) =>
    pathsOf(outcome, kind)
      .map((path) => path.replace('/b/', ''))
      .sort()
      .join(' ');
  expect(['anchor', 'form', 'refresh', 'icon', 'media', 'image'].map(names)).toEqual([
    'area svg xlink',
    'draft send',
    'later',
    'i.ico',
    'film.mp4 words.vtt',
    'drawn.png inline.png lazy.png map.png poster.png sheet.png small.png wide,1.png wider.png',
  ]);
});

const LATE = {
  'a timer': scripted('setTimeout(() => show(\'<a href="/late">Go</a>\'), 4000)', `<p>Soon.</p><div id="out"></div>`),
  'an observer': scripted(
    `new IntersectionObserver(([{ isIntersecting }]) => isIntersecting && show('<a href="/late">Go</a>')).observe(out)`,
    `<p>Below.</p>${TALL}<div id="out"></div>`,
  ),
  "the window's scroll": scripted(
    `addEventListener('scroll', () => scrollY > 2000 && show('<a href="/late">Go</a>'))`,
    `<p>Below.</p>${TALL}<div id="out"></div>`,
  ),
  'an inner scroller': scripted(
    `box.onscroll = () => box.scrollTop > 2000 && show('<a href="/late">Go</a>')`,
    `<p>Inside.</p><div id="box" style="height: 200px; overflow: auto">${TALL}</div><div id="out"></div>`,
  ),
  'a virtual list that drops it again': scripted(
    `const draw = () => show('<a href="/' + (Math.abs(box.scrollTop - 1500) < 200 ? 'late' : 'row') + '">Go</a>');
    box.addEventListener('scroll', () => requestAnimationFrame(draw));
    draw();`,
    `<p>Inside.</p><div id="box" style="height: 300px; overflow: auto">${TALL}</div><div id="out"></div>`,
  ),
};

for (const [name, html] of Object.entries(LATE)) {
  test(`finds a link that is added by ${name}`, async ({ serve, visit }) => {
    const site = await serve({ '/': html });
    expect(pathsOf(await visit(site.url('/')))).toContain('/late');
  });
}

test('follows an endless feed for a while, and then reads the page', async ({ serve, visit }) => {
  const site = await serve({
    '/': scripted(
      `let count = 0;
      addEventListener('scroll', () => {
        if (scrollY + innerHeight < document.body.scrollHeight - 50) return;
        out.insertAdjacentHTML('beforeend', '<a href="/item/' + ++count + '">Go</a>${TALL}');
      });`,
      `<p>A feed.</p>${TALL}<div id="out"></div>`,
    ),
  });
  const outcome = await visit(site.url('/'));
  expect(pathsOf(outcome)).toContain('/item/3');
  expect(outcome.visit.render?.ended).not.toBe('deadline');
});
