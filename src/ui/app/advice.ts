// A crawl's messages name the flags of the command line. The web UI says the same with its own controls.

const SWITCHES: Record<string, string> = {
  render: 'Open pages in a browser',
  click: 'Press buttons and tabs',
  'ignore-job-pages': 'Skip job pages',
  'parameter-audit': 'Audit parameters',
  'ignore-robots': 'Ignore robots.txt',
  insecure: 'Accept any certificate',
  'external check': 'Check external links',
};

const FIELDS: Record<string, string> = {
  'scope host': 'Whole site',
  scope: 'What to crawl',
  include: 'What to crawl',
  exclude: 'Exclude paths',
  'path-limit': 'Limits by path',
  'max-pages': 'Max pages',
  concurrency: 'Concurrency',
  timeout: 'Page timeout',
  'rate-limit': 'Pages per second',
  header: 'Headers',
  'storage-state': 'Saved browser session',
  'basic-auth': 'Basic authentication',
  device: 'Device',
  block: 'Block requests',
  allow: 'Allow skipped links',
};

/** Where a flag is only one of several ways, or the sentence is built around it. */
const PHRASES: [RegExp, string][] = [
  [/--login, |, or use --login/g, ''],
  [/--scope and --include widen/g, '--scope widens'],
  [/--ca-cert FILE trusts.*?certificate\./g, 'if it signs its own certificate, add --insecure.'],
  [/\b(by|with) a --(header|rate-limit)/g, 'with --$2'],
  [/(and|or) --exclude such/g, '$1 add to --exclude such'],
  [/over its --path-limit/g, 'over --path-limit'],
  [/Answer it with --consent, or save/g, 'Save'],
  [/Run `rendercrawl doctor/g, 'On the server, run `rendercrawl doctor'],
];

const FLAG =
  /(?<![^\s(])([Aa]dd |Crawl with )?--(no-)?(scope host|external check|[a-z][a-z-]*)(?: (?:PATTERN|FILE|URL)\b)?/g;

/** `canResume` is false where the screen has no such button. */
export function inFormWords(text: string, canResume = false): string {
  const resume = canResume ? 'choose "Resume"' : 'crawl again';
  const plain = PHRASES.reduce((now, [phrase, words]) => now.replace(phrase, words), text)
    .replace(/--resume goes on/g, resume)
    .replace(/add --resume( to go on)?/gi, (all, more = '') => inCaseOf(all, resume + (canResume ? more : '')));
  const sentences = plain.split(/(?<=\.) (?=[A-Z]|--)/).flatMap((sentence, index) => {
    let isOutOfReach = false;
    const said = sentence.replace(FLAG, (all: string, verb = '', no: string | undefined, name: string) => {
      if (SWITCHES[name])
        return verb
          ? inCaseOf(all, `turn ${no ? 'off' : 'on'} "${SWITCHES[name]}"`)
          : `${no ? 'turning off ' : ''}"${SWITCHES[name]}"`;
      if (FIELDS[name]) return `${verb && inCaseOf(all, 'use ')}"${FIELDS[name]}"`;
      isOutOfReach = true;
      return `${verb}its "${name.replaceAll('-', ' ')}" setting`;
    });
    // The first sentence says what happened. Any other is advice, which is no use if it cannot be followed.
    return isOutOfReach && index > 0 ? [] : said;
  });
  return sentences.join(' ');
}

function inCaseOf(original: string, words: string): string {
  return /^[A-Z]/.test(original) ? words.charAt(0).toUpperCase() + words.slice(1) : words;
}
