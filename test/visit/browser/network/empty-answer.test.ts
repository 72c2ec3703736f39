import { emptied } from '../../../../src/visit/browser/network/empty-answer.js';
import { expect, test } from '../../../support/test.js';

const empty = (answer) => JSON.parse(emptied(JSON.stringify(answer)));

test('a list loses its items and counts, and keeps its envelope', () => {
  const items = Array.from({ length: 20 }, (_, id) => ({ id, name: 'Blue jug' }));
  expect(empty(items)).toEqual([]);
  expect(empty({ code: 200, message: 'fine', data: { items, total: 20 } })).toEqual({
    code: 200,
    message: 'fine',
    data: { items: [], total: 0 },
  });
});

test('a record keeps its keys and types, and other text becomes nothing', () => {
  const record = { id: 7, name: 'Blue jug', price: { amount: 12 }, tags: ['new'], sold: false, note: null };
  expect(empty(record)).toEqual({ id: 7, name: '', price: { amount: 0 }, tags: [], sold: false, note: null });
  expect(emptied('<li>Blue jug</li>')).toBe('');
});
