import fastify, { type FastifyInstance, type FastifyReply } from 'fastify';
import { messageOf } from '../errors.js';
import { type Audience, admit } from './guard.js';
import { openApiDocument } from './openapi.js';
import { Refusal, refusalOf } from './refusal.js';
import { ROUTES, type Route, type Services } from './routes.js';
import { addShell } from './shell.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    audience?: Audience;
  }
}

const JSON_TYPE = 'application/json; charset=utf-8';
const RETRY_AFTER_SECONDS = 10;

/** Reports quote the crawled site, so nothing but the shell may run or be framed in this origin. */
const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

export function createApp(services: Services, log: (text: string) => void): FastifyInstance {
  function answerWithError(error: unknown, _: unknown, reply: FastifyReply): void {
    const { status, code, body } = refusalOf(error);
    if (code === 'INTERNAL') log(`A request failed: ${messageOf(error)}`);
    if (code === 'UNAUTHORIZED') reply.header('www-authenticate', 'Bearer');
    if (code === 'QUEUE_FULL' || code === 'SHUTTING_DOWN') reply.header('retry-after', RETRY_AFTER_SECONDS);
    reply.removeHeader('content-disposition').code(status).type(JSON_TYPE).send(body);
  }

  const app = fastify({ frameworkErrors: answerWithError, return503OnClosing: false });
  app.setErrorHandler(answerWithError);
  app.setNotFoundHandler(() => {
    throw new Refusal('NOT_FOUND', 'There is no such route. /openapi.json lists them.');
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('application/json', { parseAs: 'string' }, parseBody);
  app.addHook('onRequest', async (request, reply) => {
    const { audience = 'private' } = request.routeOptions.config;
    reply.headers(HEADERS);
    reply.header('cross-origin-resource-policy', audience === 'embeddable' ? 'cross-origin' : 'same-origin');
    admit(request, audience, services.settings);
  });

  for (const route of ROUTES) addRoute(app, route, services);
  app.get('/openapi.json', { config: { audience: 'open' } }, async () => openApiDocument(ROUTES));
  addShell(app);
  return app;
}

function addRoute(app: FastifyInstance, { method, path, audience, answer, handle }: Route, services: Services): void {
  app.route({
    method,
    url: path,
    config: { audience },
    async handler(request, reply) {
      if (answer) reply.type(answer.includes('/') ? answer : JSON_TYPE);
      else reply.code(204);
      return handle(services, request as Parameters<Route['handle']>[1], reply);
    },
  });
}

/** Many clients declare JSON on a request that has no body. The parser's own message would quote a secret. */
async function parseBody(_: unknown, text: string | Buffer): Promise<unknown> {
  try {
    return text.length === 0 ? undefined : JSON.parse(text.toString());
  } catch {
    throw new Refusal('INVALID_REQUEST', 'The body is not valid JSON. Check its quotes, commas and brackets.');
  }
}
