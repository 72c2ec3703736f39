import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { article, page } from '../../fixtures/html.js';
import { FORMAT_NAMES } from '../../src/report/index.js';
import { expect, HTTP_ONLY, test } from './support.js';

const linking = (...paths) => article('Home', paths.map((path) => `<a href="${path}">${path}</a>`).join(' '));

test('a client of Cat Crawler gets its result, as the OpenAPI document says', async ({ startApi, serve }) => {
  const api = await startApi();
  const site = await serve({ '/': linking('/about', '/gone', '/private'), '/about': article('About') });
  const options = { excludePaths: ['/private'], timeoutMs: 50_000, brokenLinkCheck: true, render: false };
  const { status, headers, body } = await api.call('POST', '/api/crawl', { json: { url: site.origin, options } });
  expect(status).toBe(200);
  expect(body).toMatchObject({
    startUrl: site.url('/'),
    options: { excludePaths: ['/private'], timeoutMs: 50_000, maxPages: 300 },
    issueReport: { brokenUrls: [{ originalUrl: site.url('/gone'), statusCode: 404 }] },
  });
  const state = await api.get(headers['content-location']);
  expect(state).toMatchObject({ status: 'completed', error: null, progress: { pagesLeft: 0 }, result: body });

  const { paths, components } = await api.get('/openapi.json');
  const ajv = new Ajv({ format: false });
  for (const path of ['/healthz', '/api/crawls', '/api/crawl/{jobId}', '/api/crawl/{jobId}/viewer']) {
    const { schema } = paths[path].get.responses[200].content['application/json'];
    ajv.validate({ ...schema, components }, await api.get(path.replace('{jobId}', state.jobId)));
    expect(ajv.errors, path).toBeNull();
  }
  const isRequest = ajv.compile({ $ref: '#/components/schemas/CrawlRequest', components });
  expect([options, { out: '.' }].map((options) => isRequest({ url: site.origin, options }))).toEqual([true, false]);
});

test('crawls can be downloaded, compared and deleted', async ({ startApi, serve, cli, dir }) => {
  const api = await startApi();
  const site = await serve({ '/': linking('/mended', '/old') });
  const before = await api.crawl(site.origin, HTTP_ONLY);
  site.routes = { '/': linking('/mended', '/old', '/new'), '/mended': article('Mended') };
  const { jobId } = await api.crawl(site.origin, HTTP_ONLY);

  for (const name of FORMAT_NAMES) {
    const { status, headers, bytes } = await api.call('GET', `/api/crawl/${jobId}/report/${name}`);
    expect([status, headers['content-disposition']], name).toEqual([200, expect.stringMatching(/^attachment; /)]);
    expect(bytes.toString(), name).toMatch(/\/(old|mended)/);
  }
  const printed = await cli(['report', join('data', jobId), '--format', 'csv']);
  expect(await api.get(`/api/crawl/${jobId}/report/csv`)).toBe(printed.stdout);
  expect(await api.get(`/api/crawl/${jobId}/report/cvs`)).toMatchObject({ code: 'INVALID_REQUEST', field: 'format' });

  const { baseline } = await api.get(`/api/crawl/${jobId}/compare/${before.jobId}`);
  expect(baseline).toMatchObject({ new: 1, known: 1, fixed: [{ url: site.url('/mended') }] });

  expect((await api.get('/api/crawls')).crawls.map((job) => job.jobId)).toEqual([jobId, before.jobId]);
  expect((await api.call('DELETE', `/api/crawl/${before.jobId}`)).status).toBe(204);
  expect((await api.call('GET', `/api/crawl/${before.jobId}`)).status).toBe(404);
  expect(readdirSync(join(dir, 'data'))).not.toContain(before.jobId);
});

test('a suspect comes with its message and its screenshot', async ({ startApi, serve }) => {
  const api = await startApi();
  const site = await serve({ '/': page('<h1>Something went wrong</h1>') });
  const jobId = await api.start(site.origin);
  const { data: suspect } = (await api.events(jobId)).find(({ name }) => name === 'suspect');
  expect(suspect).toMatchObject({ url: site.url('/'), status: 200, message: expect.stringContaining('went wrong') });
  const { headers, bytes } = await api.call('GET', `/api/crawl/${jobId}/${suspect.screenshot}`);
  expect([headers['content-type'], bytes.toString('latin1', 1, 4)]).toEqual(['image/png', 'PNG']);
  for (const name of ['..%2Fjob.json', `..%2F${encodeURIComponent(suspect.screenshot)}`, 'none.png']) {
    expect(await api.get(`/api/crawl/${jobId}/screenshots/${name}`)).toMatchObject({ code: 'NOT_FOUND' });
  }
});

test('every failure is JSON with a code', async ({ startApi, serve }) => {
  const api = await startApi();
  const site = await serve({ '/robots.txt': 'User-agent: *\nDisallow: /' });
  const failed = await api.call('POST', '/api/crawl', { json: { url: site.origin, options: HTTP_ONLY } });
  expect(failed).toMatchObject({
    status: 422,
    body: { code: 'CRAWL_FAILED', error: expect.stringContaining('robots') },
  });
  const path = failed.headers['content-location'];
  expect(await api.get(path)).toMatchObject({ status: 'failed', error: failed.body.error, result: null });

  const failures = [
    [409, 'NO_REPORT', 'GET', `${path}/report/csv`],
    [404, 'NOT_FOUND', 'GET', '/api/crawl/..%2F..'],
    [404, 'NOT_FOUND', 'GET', '/nothing'],
    [400, 'INVALID_REQUEST', 'GET', '/api/crawl/%E0'],
    [400, 'INVALID_REQUEST', 'POST', '/api/crawl'],
    [400, 'INVALID_REQUEST', 'POST', '/api/crawl', { body: '{"url":' }],
    [415, 'INVALID_REQUEST', 'POST', '/api/crawl', { body: '{}', headers: { 'content-type': 'text/plain' } }],
  ];
  for (const [status, code, ...request] of failures) {
    expect(await api.call(...request), request[1]).toMatchObject({ status, body: { code, error: expect.any(String) } });
  }
});
