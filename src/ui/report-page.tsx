// The entry point of index.html.
import { render } from 'preact';
import type { ReportPageData } from '../model/viewer-data.js';
import { embeddedData, root } from './embedded.js';
import { offlineDownloads } from './offline-downloads.js';
import { Viewer } from './viewer.js';

const data = embeddedData<ReportPageData>();
const embedded = data.screenshots && new Map(data.screenshots);

function screenshotUrl(path: string): string | undefined {
  return embedded ? embedded.get(path) : `./${path}`;
}

render(<Viewer data={data} screenshotUrl={screenshotUrl} downloads={offlineDownloads(data)} />, root());
