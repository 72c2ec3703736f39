import { Icon } from './icon.js';

export interface Download {
  label: string;
  fileName: string;
  /** A URL, or a function that makes the file when it is asked for. */
  source: string | (() => Blob);
}

/** Long enough for a browser to start reading the file. */
const BLOB_LIFE_MS = 60_000;

export function Downloads({ downloads }: { downloads: Download[] }) {
  return (
    <>
      {downloads.map((download) => (
        <button
          key={download.label}
          type="button"
          class="button download"
          aria-label={`Download ${download.label}`}
          onClick={() => save(download)}
        >
          <Icon name="download" />
          {download.label}
        </button>
      ))}
    </>
  );
}

export function save({ fileName, source }: Omit<Download, 'label'>): void {
  const href = typeof source === 'string' ? source : URL.createObjectURL(source());
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  if (href !== source) setTimeout(() => URL.revokeObjectURL(href), BLOB_LIFE_MS);
}
