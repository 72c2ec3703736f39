// An Italian shop, rendered on the server and laid out with a table.
import { broken, type CorpusSite, healthy } from '../corpus.js';
import { linkList } from '../replies.js';

const top = `<!doctype html><html lang="it"><title>Ferramenta Bassi</title>
<table width="100%"><tr><td colspan="2" bgcolor="#ffcc66"><a href="/"><font size="5">Ferramenta Bassi</font></a>
<tr><td width="160" height="400" valign="top" bgcolor="#eeeeee">Utensili<br>Vernici<br>Giardino<br>Offerte<td valign="top">`;
const page = (body: string) => ({
  page: `${top}${body}<tr><td colspan="2">Spedizione gratuita sopra i 50 euro. Reso entro trenta giorni.</table>`,
});
const product = (name: string, text: string) =>
  page(`<h2>${name}</h2><p>${text}</p><button>Aggiungi al carrello</button>`);
const fatal =
  '<br /><b>Fatal error</b>:  Uncaught Error: Call to a member function price() on null in /var/www/shop/item.php:88\nStack trace:\n#0 {main}\n  thrown in <b>/var/www/shop/item.php</b> on line <b>88</b><br />';

const pages = [
  healthy(
    '/articolo.php?id=1',
    'ordinary',
    'a product',
    product('Martello', 'Testa in acciaio forgiato, manico di frassino. 14,90 €'),
  ),
  healthy(
    '/articolo.php?id=2',
    'soft-404',
    'a product numbered 404',
    product('Colla 404', 'Incolla legno, cuoio e sughero in dieci minuti. 6,50 €'),
  ),
  healthy(
    '/articolo.php?id=3',
    'error-page',
    'sold out, in a red alert',
    product(
      'Trapano',
      'Due velocità, con valigetta. 89,00 € <div role="alert" style="color:red">Al momento non disponibile in negozio.</div>',
    ),
  ),
  healthy(
    '/articolo.php?id=4',
    'error-page',
    'a PHP error inside a comment',
    product('Pinza', `Becchi lunghi, impugnatura isolata. 9,80 € <!-- ${fatal} -->`),
  ),
  broken('/articolo.php?id=5', 'error-page', 'a fatal error after the header', { page: top + fatal }),
  broken(
    '/articolo.php?id=6',
    'error-page',
    'a raw SQL error in the frame',
    page("SQLSTATE[42S02]: Base table or view not found: 1146 Table 'shop.prezzi' doesn't exist"),
  ),
  broken('/articolo.php?id=7', 'blank-page', 'an empty body', { page: '' }),
  broken('/articolo.php?id=8', 'blank-page', 'an empty content cell', page('&nbsp;')),
  broken(
    '/articolo.php?id=9',
    'placeholder-text',
    'a raw template',
    product('{{ prodotto.nome }}', 'Lama da 30 cm. {{ prodotto.prezzo }} €'),
  ),
  broken('/articolo.php?id=10', 'soft-404', 'an unknown id under 200, where other paths give a true 404'),
  healthy('/carrello.php', 'blank-page', 'an empty basket', page('<p>Il carrello è vuoto.</p>')),
  broken(
    '/cassa.php',
    'error-page',
    'an Italian apology',
    page('<h2>Si è verificato un errore imprevisto</h2><p>Riprova più tardi.</p>'),
  ),
  broken('/blog/', 'error-page', 'the critical error screen of WordPress', {
    page: '<!doctype html><html lang="it"><title>WordPress › Errore</title><body id="error-page"><div class="wp-die-message"><p>Si è verificato un errore critico sul tuo sito web.</p></div>',
  }),
  broken('/notizie/', 'error-page', 'no database', {
    page: '<!doctype html><title>Database Error</title><h1>Error establishing a database connection</h1>',
  }),
];

export default {
  content: () => ({
    pages: [healthy('/', 'ordinary', 'the home page', page(`<h2>Il nostro catalogo</h2>${linkList(pages)}`)), ...pages],
    routes: { '/articolo.php': page('<h2>Articolo non trovato</h2><p>Torna al catalogo.</p>').page },
  }),
} satisfies CorpusSite;
