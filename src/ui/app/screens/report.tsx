import type { ComponentChildren } from 'preact';
import { useCallback, useEffect, useMemo, useState } from 'preact/hooks';
import { messageOf } from '../../../errors.js';
import type { ViewerData } from '../../../model/viewer-data.js';
import { Viewer } from '../../viewer.js';
import { inFormWords } from '../advice.js';
import { ApiFailure, api, crawlFile, fetchReport } from '../api.js';
import { crawlRoute, RETRY_MS } from '../jobs.js';
import { useTitle } from '../shell.js';
import { Notice, Waiting } from './notice.js';

interface ReportProps {
  id: string;
  /** The crawl to compare it with. */
  baselineId?: string;
  canResume?: boolean;
  /** The ways on from here. */
  children: ComponentChildren;
}

export function Report({ id, baselineId, canResume, children }: ReportProps) {
  const { data, problem, isWaiting } = useViewerData(id, baselineId);
  const webUi = useMemo(() => ({ reword: (text: string) => inFormWords(text, canResume) }), [canResume]);
  const screenshotUrl = useCallback((path: string) => crawlFile(id, path), [id]);
  useTitle(`${baselineId ? 'Comparison' : 'Report'} ${data?.startUrls[0] ?? ''}`);

  if (isWaiting) {
    return (
      <Notice title="Waiting for the server" text="It does not answer just now. The report appears when it is back.">
        {null}
      </Notice>
    );
  }
  if (problem) {
    return (
      <Notice title={baselineId ? 'These crawls cannot be compared' : 'The report cannot be shown'} text={problem}>
        {children}
      </Notice>
    );
  }
  if (!data) return <Waiting text="Loading the report" />;
  const name = `rendercrawl-${new URL(data.startUrls[0] as string).hostname}-${data.summary.startedAt.slice(0, 10)}`;
  const downloads = ['txt', 'csv', 'json'].map((format) => ({
    label: format.toUpperCase(),
    fileName: `${name}.${format}`,
    source: () => fetchReport(id, format, baselineId),
  }));
  return (
    <Viewer
      data={data}
      screenshotUrl={screenshotUrl}
      downloads={downloads}
      webUi={webUi}
      routeBase={crawlRoute(id, baselineId)}
    >
      <nav class="actions onward" aria-label="Crawls">
        {children}
      </nav>
    </Viewer>
  );
}

/** A crawl may end because its server stops, so a server that is away is waited for. */
function useViewerData(id: string, baselineId?: string) {
  const [loaded, setLoaded] = useState<{ data?: ViewerData; problem?: string; isWaiting?: boolean }>({});
  useEffect(() => {
    if (loaded.data || loaded.problem) return;
    const refused = (error: unknown) => {
      const isAway = error instanceof ApiFailure && [undefined, 'SHUTTING_DOWN'].includes(error.code);
      setLoaded(isAway ? { isWaiting: true } : { problem: messageOf(error) });
    };
    const load = () => api.viewer(id, baselineId).then((data) => setLoaded({ data }), refused);
    const timer = setTimeout(load, loaded.isWaiting ? RETRY_MS : 0);
    return () => clearTimeout(timer);
  }, [id, baselineId, loaded]);
  return loaded;
}
