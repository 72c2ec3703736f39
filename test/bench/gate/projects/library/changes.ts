import type { Project } from '../../project.js';

const EVERYWHERE = /./;

export default {
  build: ['../../../node_modules/vite/bin/vite.js', 'build'],
  bad: {
    data: [
      {
        seen: 'every event starts on an Invalid Date',
        edits: [['server.js', 'starts:', 'startsAt:']],
        pages: /^\/events/,
        clue: /startsAt/,
      },
      {
        seen: 'the table of branches has no rows',
        edits: [['server.js', 'json({ branches })', 'json({ data: branches })']],
        pages: /^\/branches/,
        clue: /\bdata\b/,
      },
      {
        seen: 'no book says how many copies there are',
        edits: [['server.js', ':id/copies', ':id/stock']],
        pages: /^\/books\/\d/,
        clue: /copies/,
      },
      {
        seen: 'the line above the fees is a translation key',
        edits: [['data.js', "'fees.intro':", "'fees.lead':"]],
        pages: /^\/fees/,
        clue: /fees\.intro/,
      },
      {
        seen: 'the news is missing, as its endpoint throws',
        edits: [['server.js', "response.json([{ text: 'The roof", "response.json(_.feed.items ?? [{ text: 'The roof"]],
        pages: /^\/$/,
        clue: /reading \W+items/,
      },
      {
        seen: 'the house rules cannot be scrolled',
        edits: [
          [
            'pages/Rules.vue',
            '<template>',
            "<script setup>\ndocument.body.style.overflow = 'hidden';\n</script>\n<template>",
          ],
        ],
        pages: /^\/rules/,
        clue: /overflow/,
      },
    ],
    views: [
      {
        seen: 'the note on lost books shows its tags',
        edits: [['pages/Fees.vue', '<p v-html="note"></p>', '<p>{{ note }}</p>']],
        pages: /^\/fees/,
        clue: /<b>/,
      },
      {
        seen: 'the branches have no streets',
        edits: [['server.js', 'street:', 'address:']],
        pages: /^\/branches/,
        clue: /address/,
      },
      {
        seen: 'the page of one book is empty',
        edits: [
          ['pages/Book.vue', '{{ book.summary }}', '{{ book.summary.trim() }}'],
          ['server.js', 'summary: `', 'summary: index === 3 ? null : `'],
        ],
        pages: /^\/books\/4/,
        clue: /trim/,
      },
      {
        seen: 'the list of events stays empty, as a hook throws',
        edits: [
          [
            'pages/Events.vue',
            "const events = useData('/api/events', []);",
            "import { onMounted, ref } from 'vue';\nconst events = ref([]);\nonMounted(() => { events.value = window.config.load(useData); });",
          ],
        ],
        pages: /^\/events/,
        clue: /reading \W+load/,
      },
    ],
    clicks: [
      {
        seen: '"Details" empties the page of a book',
        edits: [['pages/Book.vue', '{{ book.pages }}', '{{ book.edition.pages }}']],
        pages: /^\/books\/\d/,
        clue: /reading \W+pages/,
        needsClick: true,
      },
      {
        seen: 'a search changes nothing, as it answers 500',
        edits: [['server.js', 'includes(q.toLowerCase())', 'includes(q && q.lower())']],
        pages: /^\/books$/,
        clue: /lower is not/,
        needsClick: true,
      },
    ],
    veil: [
      {
        seen: 'an unseen layer takes every click',
        edits: [['style.css', '  pointer-events: none;\n', '']],
        pages: EVERYWHERE,
        clue: /veil/,
      },
    ],
    ink: [
      {
        seen: 'all text has the colour of the paper',
        edits: [['style.css', '--ink: #223', '--ink: #fafaf5']],
        pages: EVERYWHERE,
        clue: /color/,
      },
    ],
    styles: [
      {
        seen: 'no page has styles',
        edits: [['main.js', "import './style.css';\n", '']],
        pages: EVERYWHERE,
        clue: /style ?sheet/,
      },
    ],
  },
  harmless: {
    refactoring: [
      ['main.js', "fetch('/api/banner')", "fetch('/api/v2/announcement')"],
      [
        'main.js',
        'const counter =',
        'const [a, b, c] = [1, 2, 3].map((one) => one + performance.now());\nconsole.log(a, b, c, a, b, c);\nconst counter =',
      ],
      ['server.js', 'street:', 'address:'],
      ['pages/Branches.vue', 'branch.street', 'branch.address'],
      ['server.js', "'Nine Bridges', 'A Year of Eels', 'Low Water'", "'The undefined country'"],
      ['server.js', "name: 'Local history'", "name: 'Why NaN is a number: a talk'"],
      ['style.css', null, 'body { max-width: 40rem; margin: auto; background: #111; color: #ddd } a { color: #8cf }'],
    ],
    features: [
      [
        'main.js',
        "  { path: '/rules'",
        "  { path: '/join', component: () => import('./pages/Join.vue') },\n  { path: '/rules'",
      ],
      ['App.vue', '</nav>', '<RouterLink to="/join">Join</RouterLink></nav>'],
      [
        'pages/Join.vue',
        null,
        `<script setup>
import { ref } from 'vue';
fetch('/api/session');
const isOpen = ref(true);
document.body.style.overflow = 'hidden';
const close = () => { isOpen.value = false; document.body.style.overflow = ''; };
</script>
<template>
  <h1>Join</h1>
  <p v-for="step in 8" :key="step" class="rule">Step {{ step }}: bring something with your address on it.</p>
  <p>form.pdf</p>
  <div v-if="isOpen" style="position: fixed; inset: 0; background: #0008; display: grid; place-items: center">
    <div style="background: #fff; padding: 2rem">Cards are free until June. <span style="cursor: pointer" @click="close">×</span></div>
  </div>
</template>`,
      ],
      [
        'server.js',
        "app.use('/api',",
        "app.get('/api/session', (_, response) => response.sendStatus(401));\napp.use('/api',",
      ],
      ['pages/Home.vue', '  <h2>News</h2>\n  <p v-for="item in news" :key="item.text">{{ item.text }}</p>', ''],
      ['pages/Events.vue', '<h1>Events</h1>', '<h1>What is on</h1>'],
    ],
  },
} satisfies Project;
