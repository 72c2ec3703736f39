import type { ComponentChildren } from 'preact';
import { useCallback, useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../../errors.js';
import type { ViewerData } from '../../../model/viewer-data.js';
import { Viewer } from '../../viewer.js';
import { api, crawlFile } from '../api.js';
import { crawlRoute } from '../jobs.js';
import { useTitle } from '../shell.js';
import { Notice, Waiting } from './notice.js';

interface ReportProps {
  id: string;
  /** The crawl to compare it with. */
  baselineId?: string;
  /** The ways on from here. */
  children: ComponentChildren;
}

export function Report({ id, baselineId, children }: ReportProps) {
  const [{ data, problem }, setLoaded] = useState<{ data?: ViewerData; problem?: string }>({});
  useEffect(() => {
    api.viewer(id, baselineId).then(
      (data) => setLoaded({ data }),
      (error) => setLoaded({ problem: messageOf(error) }),
    );
  }, [id, baselineId]);
  const screenshotUrl = useCallback((path: string) => crawlFile(id, path), [id]);
  useTitle(`${baselineId ? 'Comparison' : 'Report'} ${data?.startUrls[0] ?? ''}`);

  if (problem) {
    return (
      <Notice title={baselineId ? 'These crawls cannot be compared' : 'The report cannot be shown'} text={problem}>
        {children}
      </Notice>
    );
  }
  if (!data) return <Waiting text="Loading the report" />;
  const downloads = ['txt', 'csv', 'json'].map((format) => ({
    label: format.toUpperCase(),
    fileName: `rendercrawl.${format}`,
    source: crawlFile(id, `report/${format}`),
  }));
  return (
    <Viewer data={data} screenshotUrl={screenshotUrl} downloads={downloads} routeBase={crawlRoute(id, baselineId)}>
      <nav class="actions onward" aria-label="Crawls">
        {children}
      </nav>
    </Viewer>
  );
}
