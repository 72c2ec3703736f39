import { APP_PORT, type App, html, json } from '../app.js';

export default {
  about: "SeaweedFS 4.18's admin, for a file store; Go templates with Bootstrap and htmx",
  packages: ['seaweedfs=4.18'],
  async start({ data, serve }) {
    await serve(['weed', 'mini', `-dir=${data}`, '-ip=127.0.0.1', `-admin.port=${APP_PORT}`], '/');
  },
  pages: [
    '/',
    '/cluster/masters',
    '/cluster/volume-servers',
    '/cluster/filers',
    '/storage/volumes',
    '/storage/collections',
    '/object-store/buckets',
    '/object-store/users',
    '/object-store/policies',
    '/files',
    '/plugin',
  ],
  shippedFaults: [
    { error: /^broken-link \/(cluster|filer|volumes):/, seen: "the dashboard's menus link to pages that do not exist" },
  ],
  faults: [
    { url: /plugin\/(workers|jobs|job-types)\?/, answer: json(500, { error: 'plugin registry is not ready' }) },
    { url: /cluster\/filers$/, answer: json(200, { error: 'Failed to get cluster filers: no leader' }) },
    {
      url: /storage\/volumes$/,
      answer: html(200, '<title>Mantenimiento</title><h1>Volvemos pronto</h1><p>Estamos cambiando los discos.</p>'),
    },
    { url: /storage\/collections$/, answer: html(200, '<!doctype html><html><head><title>SeaweedFS Admin</title>') },
    { url: /api\/s3tables\/buckets/, answer: html(502, '<h1>502 Bad Gateway</h1>') },
    { url: /api\/object-store\/policies/, answer: 'silence' },
  ],
  broken: {
    '/cluster/filers': 'a JSON error',
    '/storage/volumes': 'a bare notice of maintenance, in Spanish',
    '/storage/collections': 'a white page',
    '/plugin': 'a dialog, "Refresh failed"',
  },
} satisfies App;
