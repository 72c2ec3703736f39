// A Brazilian letting agency: a plain-JavaScript app with hashbang routes and a token that it refreshes.
import { broken, type CorpusSite, healthy } from '../corpus.js';
import { linkList, never, refusal, script } from '../replies.js';

const app = `const view = document.querySelector('.conteudo');
async function api(path, token = 'antigo') {
  const reply = await fetch('/rest/' + path, { headers: { authorization: 'Bearer ' + token } });
  if (reply.status === 401 && token === 'antigo') return api(path, await (await fetch('/oauth/token', { method: 'POST' })).json());
  if (!reply.ok) throw new Error(reply.statusText);
  return reply.json();
}
const views = {
  '': () => '<h1>Alugue sem fiador</h1><p>Casas e apartamentos em Curitiba, com visita agendada pela internet.</p>',
  async imovel(id) {
    const imovel = await api('imoveis/' + id);
    if (imovel.sucesso === false) return '<div class="aviso">Não foi possível concluir a operação. Tente novamente mais tarde.</div>';
    return '<h1>' + imovel.titulo + '</h1><p>Dois quartos, varanda e uma vaga de garagem.</p><p>Total: R$ ' + (imovel.aluguel + imovel.condominio) + '</p>';
  },
  async bairro(nome) {
    const itens = await api('bairros/' + nome).catch(() => undefined);
    if (!itens) return '';
    return '<h1>Imóveis em ' + nome + '</h1>' + (itens.map((item) => '<p>' + item + '</p>').join('') || '<p>Nenhum imóvel encontrado. Tente ampliar a busca.</p>');
  },
  simulador: () => Financiamento.render(),
  indices: () => '<svg width="600" height="300" role="img" aria-label="Preço do aluguel por ano"><path d="M20 10V280H590" fill="none" stroke="#333"/><path d="M20 250L200 190L400 170L580 60" fill="none" stroke="teal" stroke-width="4"/></svg>',
};
async function route() {
  const [name, id] = location.hash.slice(3).split('/');
  view.innerHTML = '<div class="sc-k2x9"></div>';
  view.innerHTML = views[name] ? await views[name](id) : '<h1>Ih, essa porta não abre</h1><p>O endereço ' + location.hash + ' não existe.</p>';
}
addEventListener('hashchange', route);
route();`;

const flat = (titulo: string) => ({ json: { titulo, aluguel: 1800, condominio: 420 } });

const pages = [
  healthy('/#!/imovel/201', 'ordinary', 'a flat', { '/rest/imoveis/201': flat('Apartamento no Centro') }),
  healthy('/#!/imovel/202', 'failed-request', 'a 401, a new token, then the data', {
    '/rest/imoveis/202': ({ headers }) =>
      headers.authorization === 'Bearer novo' ? flat('Casa com quintal') : refusal(401),
  }),
  broken('/#!/imovel/203', 'failed-request', 'a 504 leaves the spinner turning', {
    '/rest/imoveis/203': { ...refusal(504), delayMs: 2000 },
  }),
  broken('/#!/imovel/204', 'error-page', 'a failure in a 200 envelope, shown as an apology', {
    '/rest/imoveis/204': { json: { sucesso: false, codigo: 17 } },
  }),
  broken('/#!/imovel/205', 'placeholder-text', 'the total is NaN', {
    '/rest/imoveis/205': { json: { titulo: 'Sobrado', aluguel: 2500 } },
  }),
  broken('/#!/imovel/206', 'stuck-loading', 'a spinner with a generated class name stays', {
    '/rest/imoveis/206': never,
  }),
  healthy('/#!/bairro/Batel', 'soft-404', 'a search with no results', { '/rest/bairros/Batel': { json: [] } }),
  healthy('/#!/bairro/Cabral', 'stuck-loading', 'results after 2.5 s', {
    '/rest/bairros/Cabral': { json: ['Estúdio mobiliado, 32 m²', 'Cobertura com terraço, 140 m²'], delayMs: 2500 },
  }),
  broken('/#!/bairro/Portao', 'failed-request', 'a swallowed 500 leaves nothing', {
    '/rest/bairros/Portao': refusal(500),
  }),
  broken('/#!/simulador', 'stuck-loading', 'the view throws behind its spinner'),
  healthy('/#!/indices', 'blank-page', 'only a chart'),
  broken('/#!/corretores', 'soft-404', 'a route that was removed'),
];

const shell = `<!doctype html><html lang="pt-BR"><meta charset="utf-8"><title>Chave Imóveis</title>
<style>nav ul{display:flex;flex-wrap:wrap;gap:12px;list-style:none}.conteudo{min-height:400px}
.sc-k2x9{width:48px;height:48px;margin:120px auto;border:5px solid #ddd;border-top-color:teal;border-radius:50%;animation:a 1s linear infinite}@keyframes a{to{transform:rotate(360deg)}}</style>
<header>Chave Imóveis<nav>${linkList(pages)}</nav></header><section class="conteudo"></section><footer>Atendimento de segunda a sábado</footer>
<script src="/app.js"></script></html>`;

export default {
  content: () => ({
    pages: [healthy('/', 'ordinary', 'the home page', { page: shell }), ...pages],
    routes: { '/app.js': script(app), '/oauth/token': { json: 'novo' } },
  }),
} satisfies CorpusSite;
