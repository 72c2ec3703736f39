import * as z from 'zod';
import { VERSION } from '../package.js';
import { FORMAT_NAMES } from '../report/index.js';
import type { ErrorCode } from './api.js';
import { STATUS_OF } from './refusal.js';
import type { Route } from './routes.js';
import { SCHEMAS } from './schemas.js';

const PARAMETER = /:(\w+)/g;

export function openApiDocument(routes: Route[]): object {
  const paths: Record<string, object> = {};
  for (const route of routes) {
    const path = route.path.replace(PARAMETER, '{$1}');
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: operationOf(route) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'rendercrawl', version: VERSION },
    paths,
    // The empty requirement stands for a server without a token.
    security: [{ token: [] }, {}],
    components: { schemas: componentSchemas(), securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  };
}

function operationOf({ id, path, summary, audience, body, answer, errors = [] }: Route): object {
  const names = [...path.matchAll(PARAMETER)].map(([, name]) => name);
  const codes: ErrorCode[] = [...errors, 'FORBIDDEN'];
  if (names.length > 0) codes.push('NOT_FOUND');
  if (audience === undefined) codes.push('UNAUTHORIZED');
  const failures = codes.map((code) => {
    const description = codes.filter((other) => STATUS_OF[other] === STATUS_OF[code]).join(' or ');
    return [STATUS_OF[code], { description, content: contentOf('Error') }];
  });
  return {
    operationId: id,
    summary,
    security: audience === undefined ? undefined : [],
    parameters: names.map((name) => ({
      name,
      in: 'path',
      required: true,
      schema: { type: 'string', enum: name === 'format' ? FORMAT_NAMES : undefined },
    })),
    requestBody: body && { required: true, content: contentOf(body) },
    responses: {
      [answer ? 200 : 204]: { description: 'Success', content: answer && contentOf(answer) },
      ...Object.fromEntries(failures),
    },
  };
}

function contentOf(nameOrType: string): object {
  return nameOrType in SCHEMAS ? { 'application/json': { schema: { $ref: uriOf(nameOrType) } } } : { [nameOrType]: {} };
}

function componentSchemas(): object {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(SCHEMAS)) registry.add(schema, { id });
  const { schemas } = z.toJSONSchema(registry, { io: 'input', uri: uriOf });
  return Object.fromEntries(Object.entries(schemas).map(([name, { $schema, $id, ...schema }]) => [name, schema]));
}

function uriOf(name: string): string {
  return `#/components/schemas/${name}`;
}
