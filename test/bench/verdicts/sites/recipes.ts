// French web components that read GraphQL, some of it from an API on another port.
import type { Answer } from '../../../../fixtures/server.js';
import { broken, type CorpusSite, healthy } from '../corpus.js';
import { dropped, linkList, never, refusal, script, THIRD_PARTY_HOST } from '../replies.js';

const components = `customElements.define('fiche-recette', class extends HTMLElement {
  async connectedCallback() {
    const root = this.attachShadow({ mode: 'open' });
    root.innerHTML = '<progress></progress><p>Un instant, ça mijote…</p>';
    const ask = (body) => fetch(this.getAttribute('api'), { method: 'POST', body: JSON.stringify(body) }).then((reply) => reply.json());
    try {
      const query = '{ recette { titre etapes note } }';
      let reply = await ask(this.hasAttribute('persistee') ? { extensions: { persistedQuery: { version: 1, sha256Hash: 'ab12' } } } : { query });
      if (reply.errors?.[0].message === 'PersistedQueryNotFound') reply = await ask({ query });
      const { titre, etapes } = reply.data.recette;
      root.innerHTML = '<h1>' + titre + '</h1><ol>' + etapes.map((etape) => '<li>' + etape).join('') + '</ol>';
    } catch (error) {
      console.error(error);
      root.innerHTML = this.hasAttribute('discrete') ? '' : '<p>Oups ! Impossible d’afficher cette recette.</p>';
    }
  }
});`;

const page = (body: string) => `<!doctype html><html lang="fr"><meta charset="utf-8"><title>La Marmite</title>
<script type="module" src="/composants.js"></script><header><h2>La Marmite</h2><nav>Entrées · Plats · Desserts</nav></header>
<main style="min-height:60vh">${body}</main><aside><h3>Notre lettre</h3><p>Chaque jeudi, trois idées de saison.</p><input type="email"><button>S’inscrire</button></aside>
<footer>Mentions légales · Cuisine familiale depuis 2009</footer></html>`;

const card = (api: string, flags = '') => `<fiche-recette api="${api}" ${flags}></fiche-recette>`;
const steps = [
  'Préchauffer le four à 180 °C.',
  'Mélanger les œufs, le lait et la farine.',
  'Cuire quarante minutes et servir tiède.',
];
const recipe = (titre: string, more = {}, etapes: unknown[] = steps): Answer => ({
  json: { data: { recette: { titre, etapes, note: null } }, ...more },
});
const dish = (name: string, reply: Answer | typeof never, flags = '', extra = '') => ({
  page: page(card(`/graphql?recette=${name}`, flags) + extra),
  [`/graphql?recette=${name}`]: reply,
});

export default {
  async content({ serve }) {
    const api = await serve({
      '/v1/graphql': { ...recipe('Far breton'), headers: { 'access-control-allow-origin': '*' } },
      '/v2/graphql': recipe('Gratin'),
    });
    const adverts = await serve({ '/tag.js': refusal(503), '/bid': never }, THIRD_PARTY_HOST);
    const pages = [
      healthy('/clafoutis', 'blank-page', 'all content is in shadow DOM', dish('clafoutis', recipe('Clafoutis'))),
      healthy('/far', 'failed-request', 'CORS allows the API', { page: page(card(`${api}/v1/graphql`)) }),
      broken('/gratin', 'failed-request', 'CORS refuses the API', { page: page(card(`${api}/v2/graphql`)) }),
      broken(
        '/quiche',
        'failed-request',
        'GraphQL errors with a null root field, and nothing shown',
        dish(
          'quiche',
          { json: { data: { recette: null }, errors: [{ message: 'connect ETIMEDOUT', path: ['recette'] }] } },
          'discrete',
        ),
      ),
      healthy(
        '/flan',
        'failed-request',
        'a GraphQL error in a field that is never shown',
        dish('flan', recipe('Flan', { errors: [{ message: 'Not authorised', path: ['recette', 'note'] }] })),
      ),
      healthy(
        '/crepes',
        'failed-request',
        'a persisted query misses and is sent again in full',
        dish(
          'crepes',
          async (request) =>
            (await request.toArray()).join('').includes('persistedQuery')
              ? { json: { errors: [{ message: 'PersistedQueryNotFound' }] } }
              : recipe('Crêpes'),
          'persistee',
        ),
      ),
      broken(
        '/souffle',
        'failed-request',
        'a query that no longer fits the schema gets 400',
        dish('souffle', { status: 400, json: { errors: [{ message: 'Cannot query field "note"' }] } }),
      ),
      broken(
        '/tatin',
        'failed-request',
        'the connection drops and nothing is shown',
        dish('tatin', dropped, 'discrete'),
      ),
      broken('/cassoulet', 'stuck-loading', 'a progress bar in shadow DOM stays', dish('cassoulet', never)),
      healthy(
        '/brioche',
        'stuck-loading',
        'the recipe takes four seconds',
        dish('brioche', { ...recipe('Brioche'), delayMs: 4000 }),
      ),
      broken(
        '/madeleines',
        'placeholder-text',
        'steps print as objects',
        dish(
          'madeleines',
          recipe(
            'Madeleines',
            {},
            steps.map((texte) => ({ texte })),
          ),
        ),
      ),
      healthy(
        '/gougeres',
        'failed-request',
        'an advert script fails and an auction hangs',
        dish(
          'gougeres',
          recipe('Gougères'),
          '',
          `<script async src="${adverts}/tag.js"></script><script>fetch('${adverts}/bid')</script>`,
        ),
      ),
      broken('/menus', 'blank-page', 'the module that defines the content imports a lost file', {
        page: page('<menu-semaine></menu-semaine><script type="module" src="/menus.js"></script>'),
        '/menus.js': script("import './calendrier-91fe.js';"),
      }),
    ];
    return {
      pages: [
        healthy('/', 'ordinary', 'the home page', { page: page(`<h1>Nos recettes</h1>${linkList(pages)}`) }),
        ...pages,
      ],
      routes: { '/composants.js': script(components) },
    };
  },
} satisfies CorpusSite;
