import { graph } from '../../src/report/formats/graph.js';
import { indexHtml } from '../../src/report/formats/html.js';
import { edgesOf, groupsOf } from '../../src/ui/graph/model.js';
import { audited } from '../support/audit.js';
import { at } from '../support/facts.js';
import { expect, shop, test } from './support.js';

const place = (name, depth = 1) => ({ url: name, name, type: 'page', depth, linksTo: new Set() });

test('any URLs collapse within the limit, and opening sections reaches each once', () => {
  const shapes = [
    (n) => `/p${n}`,
    (n) => `/a/b/${n % 7}/${n}`,
    (n) => `/list?page=${n}`,
    (n) => `https://h${n}.test/`,
    (n) => `/${n % 300}/${n}`,
  ];
  const leaves = (places) => {
    const groups = groupsOf(places, 40);
    expect(groups.length).toBeLessThanOrEqual(40);
    return groups.flatMap((group) => (group.places.length > 1 ? leaves(group.places) : group.places[0].name));
  };
  for (const names of [...shapes, (n) => shapes[n % 5](n)].map((shape) =>
    Array.from({ length: 900 }, (_, n) => shape(n)),
  )) {
    expect(leaves(names.map((name) => place(name))).sort()).toEqual(names.sort());
  }
});

test('a mesh is thinned, and no node loses its way in', () => {
  const places = Array.from({ length: 100 }, (_, n) => place(`/${n}`, n === 50 ? 0 : 1));
  for (const from of places) from.linksTo = new Set(places);
  const { edges, total } = edgesOf(groupsOf(places, 100));
  expect([edges.length, total]).toEqual([400, 9900]);
  expect(edges.filter(({ from }) => from === 50)).toHaveLength(99);
});

test('a node shows its URL on hover, can be dragged, and opens its page on a click', async ({ page, show }) => {
  await show(indexHtml(audited({ '/only': {} })), 'graph');
  const box = await page.locator('[aria-busy=false] canvas').boundingBox();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2 - 5];
  await page.mouse.move(x, y, { steps: 2 });
  await expect(page.locator('.vis-tooltip')).toHaveText(at('/only'));
  await page.mouse.down();
  await page.mouse.move(x - 150, y, { steps: 15 });
  await page.mouse.up();
  await page.mouse.click(x - 145, y);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('/only');
});

test('red is for errors in the report, and for other sites in the graph format', async ({ page, show }) => {
  await show(indexHtml(shop()), 'graph');
  await expect(page.getByRole('checkbox', { name: 'Errors' })).toHaveCSS('color', 'rgb(239, 68, 68)');
  await expect(page.getByRole('checkbox', { name: 'External' })).not.toHaveCSS('color', 'rgb(239, 68, 68)');
  await show(graph(shop(), {}));
  await expect(page.getByRole('checkbox', { name: 'External' })).toHaveCSS('color', 'rgb(239, 68, 68)');
});

test('the graph format has a legend, its size, the physics panel and the given options', async ({ page, show }) => {
  const options = { physics: { forceAtlas2Based: { springLength: 255 } } };
  await show(
    graph(shop('<img src=x onerror=alert(1)>'), { graph: { width: 700, height: 300, showButtons: true, options } }),
  );
  await expect(page.locator('.legend label')).toHaveText(['Pages 8', 'Other files 1', 'External 1', 'Errors 2']);
  await expect(page.locator('.graph')).toHaveCSS('width', '700px');
  await expect(page.locator('canvas')).toHaveCSS('height', '300px');
  await expect(page.locator('.vis-config-item', { hasText: 'springLength' }).getByRole('textbox')).toHaveValue('255');
  await page.getByText('generate options').click();
  await expect(page.locator('.vis-config-option-container')).toContainText('options =');
  await page.getByRole('checkbox', { name: 'Pages' }).uncheck();
  await expect(page.getByText('List the 4 nodes')).toBeVisible();
});
