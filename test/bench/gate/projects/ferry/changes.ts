import type { Project } from '../../project.js';

const EVERYWHERE = /./;

export default {
  bad: {
    data: [
      {
        seen: 'every fare is £NaN',
        edits: [['server.js', 'adult: 6', 'full: 6']],
        pages: /^\/fares/,
        clue: /NaN/,
      },
      {
        seen: 'the page of one island answers 500',
        edits: [
          [
            'views/route.ejs',
            'route.minutes %>',
            "route.slug === 'holm' ? route.minutes.toFixed(200) : route.minutes %>",
          ],
        ],
        pages: /^\/routes\/holm/,
        clue: /RangeError/,
      },
      {
        seen: 'the telephone number is undefined',
        edits: [['server.js', '{ phone:', '{ telephone:']],
        pages: /^\/contact/,
        clue: /Telephone: undefined/,
      },
      {
        seen: 'the timetable has no sailings, as their address answers 404',
        edits: [['server.js', "app.get('/parts/sailings'", "app.get('/parts/departures'"]],
        pages: /^\/timetable/,
        clue: /parts\/sailings/,
      },
      {
        seen: 'the freight page answers 403',
        edits: [
          [
            'server.js',
            "page('/', 'home');",
            "app.use('/freight', (_, response) => response.sendStatus(403));\npage('/', 'home');",
          ],
        ],
        pages: /^\/freight/,
        clue: /403/,
      },
    ],
    views: [
      {
        seen: 'the weather is [object Promise]',
        edits: [
          [
            'server.js',
            "response.send('<p>A calm sea, and all boats are sailing.</p>')",
            "response.send('<p>Today: ' + Promise.resolve('calm') + '</p>')",
          ],
        ],
        pages: /^\/$/,
        clue: /object Promise/,
      },
      {
        seen: 'the canonical URL of each island answers 404',
        edits: [
          [
            'server.js',
            '({ route: routes.find',
            "({ canonical: 'https://ferry.example/route/' + params.slug, route: routes.find",
          ],
        ],
        pages: /^\/routes?\//,
        clue: /canonical/,
      },
      {
        seen: 'the freight page shows an entity',
        edits: [['views/freight.ejs', '<h1>Freight</h1>', "<h1><%= 'Freight &amp; livestock' %></h1>"]],
        pages: /^\/freight/,
        clue: /&amp;/,
      },
      {
        seen: '"Show returns" does nothing, as its script throws on load',
        edits: [['views/fares.ejs', 'id="returns"', 'id="show-returns"']],
        pages: /^\/fares/,
        clue: /onclick/,
      },
      {
        seen: 'the sailings say that their time is missing',
        edits: [['server.js', '({ time, boat:', "({ time: 'No time given', departs: time, boat:"]],
        pages: /^\/timetable/,
        clue: /No time/,
      },
    ],
    clicks: [
      {
        seen: 'choosing Sundays changes nothing, as it answers 500',
        edits: [['server.js', "? 'Tern'", '? day.boat.name']],
        pages: /^\/timetable/,
        clue: /reading \W+name/,
        needsClick: true,
      },
      {
        seen: '"Show returns" does nothing',
        edits: [['views/fares.ejs', "toggleAttribute('hidden')", "hasAttribute('hidden')"]],
        pages: /^\/fares/,
        clue: /Show returns/,
        needsClick: true,
      },
    ],
    policy: [
      {
        seen: 'a stricter policy refuses the script of the fares page',
        edits: [['server.js', " 'unsafe-inline'", '']],
        pages: /^\/fares/,
        clue: /Content Security Policy/,
      },
    ],
    drawer: [
      {
        seen: 'the backdrop of a drawer covers every page',
        edits: [['public/site.css', '  display: none;\n', '']],
        pages: EVERYWHERE,
        clue: /drawer/,
      },
    ],
  },
  harmless: {
    redesign: [
      ['public/site.css', null, 'body { font-family: Georgia; padding: 2rem } .drawer { display: none }'],
      ['views/home.ejs', 'Four islands, every day', 'Across the sound'],
      ['server.js', ", 'Long Ness', 'Gull Rock'", ", 'Seal Point'"],
      ['server.js', "['07:10', '12:30', '17:45']", "['08:00']"],
      ['views/layout.ejs', '<a href="/freight">Freight</a>', ''],
      ['views/layout.ejs', 'Sound Ferries</a>', 'Home</a>'],
    ],
    features: [
      [
        'server.js',
        "page('/', 'home');",
        "page('/', 'home');\npage('/status', 'status');\napp.get('/terms', (_, response) => response.send('<!doctype html><title>Terms</title><h1>Terms of carriage</h1><p>Luggage is carried at the risk of its owner.</p>'));",
      ],
      ['views/layout.ejs', '</nav>', '<a href="/status">Status</a> <a href="/terms">Terms</a></nav>'],
      [
        'views/status.ejs',
        null,
        `<h1>Service notes</h1>
<div style="position: relative; color: #fff; padding: 2rem"><div style="position: absolute; inset: 0; z-index: -1; background: #036"></div>
<p>Monday: the Gull failed to start, and the Tern took her sailings for the rest of the day.</p>
<p>Tuesday: we mended an error that printed NaN on some tickets.</p></div>`,
      ],
      [
        'views/contact.ejs',
        '<h1>Contact</h1>',
        '<h1>Contact</h1><dialog id="hours"><p>The office is closed on Sunday.</p><form method="dialog"><button>OK</button></form></dialog><script>hours.showModal()</script>',
      ],
    ],
  },
} satisfies Project;
