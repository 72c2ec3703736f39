import express from 'express';

const TITLES = ['Salt and Rope', 'The Lamp Room', 'Nine Bridges', 'A Year of Eels', 'Low Water', 'The Chart Maker'];
const books = TITLES.map((title, index) => ({
  id: index + 1,
  title,
  author: ['I. Marsh', 'T. Okoro', 'L. Brandt'][index % 3],
  pages: 180 + index * 31,
  summary: `A story of the harbour and those who work it, told over ${index + 2} winters.`,
}));
const events = [
  { name: 'Story hour', starts: '2031-03-04T10:00', seats: 20, booked: 12 },
  { name: 'Bookbinding', starts: '2031-03-09T18:00', seats: 8, booked: 3 },
  { name: 'Local history', starts: '2031-03-15T19:00', seats: 40, booked: 9 },
];
const branches = [
  { name: 'Quayside', street: '4 Dock Road', hours: '9 to 6' },
  { name: 'Hilltop', street: '19 Beacon Lane', hours: '10 to 4' },
  { name: 'The van', street: 'Market Square', hours: 'Fridays' },
];

const app = express();
app.get('/api/books', ({ query: { q = '' } }, response) =>
  response.json(books.filter(({ title }) => title.toLowerCase().includes(q.toLowerCase()))),
);
app.get('/api/books/:id', ({ params }, response) => response.json(books[params.id - 1]));
app.get('/api/books/:id/copies', (_, response) => response.json({ free: 2 }));
app.get('/api/events', (_, response) => response.json(events));
app.get('/api/branches', (_, response) => response.json({ branches }));
app.get('/api/news', (_, response) => response.json([{ text: 'The roof is mended, and the map room is open again.' }]));
app.use('/api', (_, response) => response.status(404).json({ error: 'No such endpoint' }));
app.use(express.static('dist'));
app.get(/^[^.]*$/, (_, response) => response.sendFile('index.html', { root: 'dist' }));
app.listen(process.argv[2], '127.0.0.1');
