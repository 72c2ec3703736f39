// A Russian app with a hash router of its own, and no landmarks.
import { broken, type CorpusSite, healthy } from '../corpus.js';
import { linkList, never, refusal } from '../replies.js';

const view = (name: string, body: string, delayMs = 0) => ({ [`/views/${name}.json`]: { json: { body }, delayMs } });

const pages = [
  healthy(
    '/#/trains',
    'ordinary',
    'a table',
    view('trains', '<table><tr><th>Поезд<th>Отправление<tr><td>Тверь<td>08:15<tr><td>Клин<td>09:40</table>'),
  ),
  healthy(
    '/#/lost',
    'soft-404',
    'the lost property office',
    view(
      'lost',
      '<h2>Вещь не найдена?</h2><p>Бюро находок работает на втором этаже с девяти до шести. Возьмите с собой паспорт и билет.</p>',
    ),
  ),
  healthy(
    '/#/refunds',
    'error-page',
    'about a mistake in a ticket',
    view(
      'refunds',
      '<h2>Ошибка в билете</h2><p>Опечатку в фамилии можно исправить в любой кассе до отправления поезда.</p>',
    ),
  ),
  healthy(
    '/#/cargo',
    'stuck-loading',
    'about loading cargo; takes 2 s',
    view('cargo', '<h2>Загрузка вагонов</h2><p>Багаж принимают у третьей платформы.</p>', 2000),
  ),
  broken('/#/tickets', 'failed-request', 'the view answers 502', { '/views/tickets.json': refusal(502) }),
  broken('/#/delays', 'stuck-loading', 'the Russian loading line stays', { '/views/delays.json': never }),
  broken(
    '/#/prices',
    'error-page',
    'a Russian apology',
    view('prices', '<h2>Что-то пошло не так</h2><p>Обновите страницу.</p>'),
  ),
  broken('/#/map', 'blank-page', 'the view is empty', view('map', '<div class="map"></div>')),
  broken('/#/hotel', 'soft-404', 'the router’s fallback, which never says not found'),
  broken('/#/cafe', 'placeholder-text', 'the view prints undefined', { '/views/cafe.json': { json: {} } }),
];

const known = pages.map(({ path }) => path.slice(3)).filter((name) => name !== 'hotel');
const shell = `<!doctype html><html lang="ru"><title>Вокзал</title>
<div style="background:#cde;padding:20px"><a href="/">Вокзал</a> · Расписание · Билеты · Услуги</div>
<div id="v" style="min-height:380px;padding:20px"></div>
<div style="background:#cde;padding:20px">Справочная работает круглосуточно. Все права защищены.</div>
<template id="home"><h2>Добро пожаловать</h2>${linkList(pages)}</template>
<script>
async function render(name) {
  if (!name) return home.innerHTML;
  if (!${JSON.stringify(known)}.includes(name)) return '<h2>Дальше поезд не идёт</h2><p>Просьба вернуться на главную.</p>';
  v.textContent = 'Загрузка…';
  const response = await fetch('/views/' + name + '.json');
  return response.ok ? (await response.json()).body : '<p>Не удалось получить данные.</p>';
}
onhashchange = async () => { v.innerHTML = await render(location.hash.slice(2)); };
onhashchange();
</script>`;

export default {
  content: () => ({ pages: [healthy('/', 'ordinary', 'the home view', { page: shell }), ...pages] }),
} satisfies CorpusSite;
