import { useState } from 'preact/hooks';
import { messageOf } from '../../errors.js';
import { Icon } from './icon.js';

export interface Download {
  label: string;
  fileName: string;
  /** A URL, or a function that makes the file when it is asked for. */
  source: string | (() => Blob | Promise<Blob>);
}

/** Long enough for a browser to start reading the file. */
const BLOB_LIFE_MS = 60_000;

export function Downloads({ downloads }: { downloads: Download[] }) {
  const [problem, setProblem] = useState<string>();
  return (
    <>
      {downloads.map((download) => (
        <button
          key={download.label}
          type="button"
          class="button download"
          aria-label={`Download ${download.label}`}
          onClick={() =>
            save(download).then(
              () => setProblem(undefined),
              (error) => setProblem(messageOf(error)),
            )
          }
        >
          <Icon name="download" />
          {download.label}
        </button>
      ))}
      {problem && (
        <span class="problem error" role="alert">
          {problem}
        </span>
      )}
    </>
  );
}

export async function save({ fileName, source }: Omit<Download, 'label'>): Promise<void> {
  const href = typeof source === 'string' ? source : URL.createObjectURL(await source());
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  if (href !== source) setTimeout(() => URL.revokeObjectURL(href), BLOB_LIFE_MS);
}
