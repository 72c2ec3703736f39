import { fileURLToPath } from 'node:url';
import express from 'express';

const routes = ['Skerry', 'Holm', 'Long Ness', 'Gull Rock'].map((island, index) => ({
  slug: island.toLowerCase().replace(' ', '-'),
  island,
  minutes: 20 + index * 15,
  fare: { adult: 6 + index, child: 3 },
}));
const sailings = (day) =>
  ['07:10', '12:30', '17:45'].map((time) => ({ time, boat: day === 'sunday' ? 'Tern' : 'Gull' }));

const app = express().set('view engine', 'ejs');
app.use((request, response, next) => {
  response.set('content-security-policy', "script-src 'self' 'unsafe-inline'");
  Object.assign(response.locals, { canonical: `https://ferry.example${request.path}`, routes });
  next();
});
app.use(express.static('public'));
app.get('/htmx.js', (_, response) =>
  response.sendFile(fileURLToPath(import.meta.resolve('htmx.org/dist/htmx.min.js'))),
);
const page = (path, view, dataOf = () => ({})) =>
  app.get(path, (request, response) => response.render('layout', { view, ...dataOf(request) }));
page('/', 'home');
page('/fares', 'fares');
page('/timetable', 'timetable');
page('/freight', 'freight');
page('/contact', 'contact', () => ({ phone: '0100 200 300' }));
page('/routes/:slug', 'route', ({ params }) => ({ route: routes.find(({ slug }) => slug === params.slug) }));
app.get('/parts/sailings', ({ query }, response) => response.render('sailings', { sailings: sailings(query.day) }));
app.get('/parts/weather', (_, response) => response.send('<p>A calm sea, and all boats are sailing.</p>'));
app.listen(process.argv[2], '127.0.0.1');
