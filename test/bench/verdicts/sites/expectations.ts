// The one site with a config file, since missing-content applies only to what a user expects.
import { article } from '../../../../fixtures/html.js';
import { broken, type CorpusSite, healthy } from '../corpus.js';
import { linkList } from '../replies.js';

const buy = '<button class="buy">Buy</button>';

const pages = [
  healthy('/seeds/bean', 'missing-content', 'has its button', { page: article('Beans', buy) }),
  healthy('/seeds/leek', 'missing-content', 'a script adds the button', {
    page: article(
      'Leeks',
      `<script>fetch('/api/stock').then(() => document.querySelector('main').insertAdjacentHTML('beforeend', '${buy}'))</script>`,
    ),
    '/api/stock': { json: 4, delayMs: 700 },
  }),
  broken('/seeds/kale', 'missing-content', 'no button', { page: article('Kale') }),
  broken('/seeds/beet', 'missing-content', 'the button is hidden', {
    page: article('Beets', `<div hidden>${buy}</div>`),
  }),
  healthy('/seedsmen', 'missing-content', 'outside the expected path', { page: article('Our growers') }),
  healthy('/terms/uk', 'missing-content', 'the text is split by markup', {
    page: article('Terms', '<p>Free <b>returns</b> for a month.</p>'),
  }),
  broken('/terms/eu', 'missing-content', 'the text is only in a script', {
    page: article('EU terms', '<script>const label = "Free returns";</script>'),
  }),
];

export default {
  content: () => ({
    pages: [healthy('/', 'ordinary', 'the home page', { page: article('Seed shop', linkList(pages)) }), ...pages],
    config: {
      expect: [
        { path: '/seeds', selector: '.buy' },
        { path: '/terms', text: 'Free returns' },
      ],
    },
  }),
} satisfies CorpusSite;
