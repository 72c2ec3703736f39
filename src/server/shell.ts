import type { FastifyInstance } from 'fastify';
import { contentType } from 'mime-types';
import { readAsset } from '../package.js';

const SHELL = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>rendercrawl</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/app.css">
<div id="root"></div>
<noscript>This page needs JavaScript. /openapi.json describes the API behind it.</noscript>
<script src="/app.js"></script>
</html>
`;

/** It has no frame-ancestors, since the bookmarklet shows the shell over any page. */
const SHELL_POLICY =
  "default-src 'self'; img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'none'";

/** The web UI. These files are the same for everyone, so they need no token. */
export function addShell(app: FastifyInstance): void {
  app.get('/', { config: { audience: 'embeddable' } }, (_, reply) =>
    reply.type('text/html; charset=utf-8').header('content-security-policy', SHELL_POLICY).send(SHELL),
  );
  for (const name of ['app.js', 'app.css', 'bookmarklet.js']) {
    const audience = name === 'bookmarklet.js' ? 'embeddable' : 'open';
    app.get(`/${name}`, { config: { audience } }, (_, reply) =>
      reply.type(contentType(name) as string).send(readAsset(name)),
    );
  }
}
