import { outcomeOf } from '../../../src/audit/drill/outcome.js';
import { visit } from '../../support/facts.js';
import { heading, PROSE, request, showing } from '../../support/pages.js';
import { expect, test } from '../../support/test.js';

const TITLE = heading('Orders');

function outcomeShowing(...blocks) {
  const healthy = showing([TITLE, PROSE]).render;
  const empty = showing([TITLE]).render;
  const failed = visit('/', { render: showing([TITLE, ...blocks]).render });
  const requests = [request('/api/orders')];
  const site = { layout: new Set(), explanations: new Set() };
  return outcomeOf({ healthy: [healthy], later: healthy, empty, failed, requests, ...site }).outcome;
}

test('new words explain a loss where the content was, and not in the menu', () => {
  expect(outcomeShowing('Imeshindikana kupakia.')).toBe('explained');
  expect(outcomeShowing({ text: 'Operations', area: 'frame' })).toBe('silent');
  expect(outcomeShowing({ text: 'Imeshindikana kupakia.', area: 'frame', alarm: 'named' })).toBe('explained');
});

test('an error boundary explains nothing', () => {
  const healthy = showing([TITLE, PROSE]).render;
  const outcomeAfter = (logged: string, blocks, view = {}) => {
    const { render } = showing(blocks);
    const failed = visit('/', { render: { ...render, view: { ...render.view, ...view }, consoleErrors: [logged] } });
    const site = { layout: new Set<string>(), explanations: new Set<string>() };
    return outcomeOf({ healthy: [healthy], later: healthy, empty: null, failed, requests: [], ...site }).outcome;
  };
  const bug = "TypeError: Cannot read properties of undefined (reading 'map')";
  const apology = 'Something went wrong.';
  expect(outcomeAfter('', [apology], { screen: { name: 'React Router', text: 'Application Error' } })).toBe('blank');
  expect(outcomeAfter(bug, [apology])).toBe('blank');
  expect(outcomeAfter(bug, ['Hups, jokin hajosi.'])).toBe('blank');
  expect(outcomeAfter(bug, [TITLE, apology])).toBe('explained');
  expect(outcomeAfter('TypeError: Failed to fetch', [apology])).toBe('explained');
  expect(outcomeAfter('Error: status 500', [apology])).toBe('explained');
});
