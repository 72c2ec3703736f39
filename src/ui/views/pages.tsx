import { useMemo, useState } from 'preact/hooks';
import { projectsOfWorst, someProjects } from '../../model/project.js';
import type { ViewerPage } from '../../model/viewer-data.js';
import { plural } from '../../text/plural.js';
import { useViewer } from '../context.js';
import { ProjectBadges, ResultBadge } from '../parts/badges.js';
import { Choices, matcher, Search } from '../parts/controls.js';
import { type Column, Table } from '../parts/table.js';
import { Url } from '../parts/urls.js';
import type { SiteIndex } from '../site-index.js';
import { RESULTS, type Result, resultOf } from '../text.js';

const WORST_FIRST = Object.keys(RESULTS) as Result[];
const KINDS = { page: 'Pages', resource: 'Resources', external: 'External links', all: 'Every kind' };
const NOUNS = { page: 'page', resource: 'resource', external: 'external link', all: 'URL' };

export function Pages() {
  const { site } = useViewer();
  const [query, setQuery] = useState('');
  const [result, setResult] = useState<Result | 'all'>('all');
  const [kind, setKind] = useState<keyof typeof KINDS>('page');
  const all = useMemo(
    () => site.data.pages.filter((page) => kind === 'all' || page.kind === kind).sort((a, b) => rankOf(a) - rankOf(b)),
    [site, kind],
  );
  const found = useMemo(() => {
    const matches = matcher(query);
    return all.filter(
      (page) => query === '' || matches(`${page.url} ${site.nameOf(page.url)} ${page.title ?? ''} ${page.status}`),
    );
  }, [site, all, query]);

  const rows = useMemo(() => having(found, result), [found, result]);
  const results = (['all', ...WORST_FIRST] as const).map((value) => ({
    value,
    label: value === 'all' ? 'All' : RESULTS[value],
    total: having(found, value).length,
  }));
  return (
    <>
      <h1>Pages</h1>
      <p class="lead" role="status">
        {rows.length === all.length ? '' : `${plural(rows.length, 'match', 'matches')} among `}
        {plural(all.length, NOUNS[kind])} that the crawl requested.
      </p>
      <div class="toolbar">
        <Choices label="Result" choices={results} value={result} onChange={setResult} />
        <select aria-label="Kind" value={kind} onChange={(event) => setKind(event.currentTarget.value as typeof kind)}>
          {Object.entries(KINDS).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
        <Search label="Search URL, title or status" value={query} onChange={setQuery} />
      </div>
      <Table label="Pages" rows={rows} columns={columnsFor(site)} empty="No URL matches." />
    </>
  );
}

function having(pages: ViewerPage[], result: Result | 'all'): ViewerPage[] {
  return result === 'all' ? pages : pages.filter((page) => resultOf(page) === result);
}

function rankOf(page: ViewerPage): number {
  return WORST_FIRST.indexOf(resultOf(page));
}

function columnsFor(site: SiteIndex): Column<ViewerPage>[] {
  return [
    {
      label: 'URL',
      style: 'wide',
      value: ({ url }) => url,
      cell: ({ url, title }) => (
        <>
          <Url url={url} />
          {title && <span class="sub">{title}</span>}
        </>
      ),
    },
    { label: 'Result', value: rankOf, cell: (page) => <ResultBadge page={page} /> },
    ...(site.data.projects ? [projectsColumn(site)] : []),
    { label: 'Status', style: 'number', value: ({ status }) => status ?? '–' },
    { label: 'Kind', value: ({ kind }) => kind },
    { label: 'Depth', style: 'number', value: ({ depth }) => depth },
    { label: 'Referrers', style: 'number', value: (page) => site.referrerCount(page) },
    { label: 'Findings', style: 'number', value: (page) => site.findingsAt(page).length },
  ];
}

function projectsColumn(site: SiteIndex): Column<ViewerPage> {
  const namesOf = (page: ViewerPage) => someProjects(projectsOfWorst(site.findingsAt(page)), site.data.projects);
  return {
    label: 'Only in',
    value: (page) => namesOf(page)?.join() ?? '',
    cell: (page) => <ProjectBadges names={namesOf(page)} />,
  };
}
