import { useEffect, useRef, useState } from 'preact/hooks';
import { signatureKey } from '../../model/content/signature.js';
import type { ViewerFinding } from '../../model/viewer-data.js';
import { useViewer } from '../context.js';

export function Screenshot({ path, label }: { path: string; label: string }) {
  return <Picture source={useViewer().screenshotUrl(path)} path={path} label={label} />;
}

interface PictureProps {
  /** A URL, or a function that fetches the file. */
  source?: string | (() => Promise<Blob>);
  path: string;
  label: string;
}

/** A thumbnail that opens at full size. */
export function Picture({ source, path, label }: PictureProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [isMissing, setMissing] = useState(false);
  const [fetched, setFetched] = useState<string>();
  // biome-ignore lint/correctness/useExhaustiveDependencies: each render brings a new function for the same path
  useEffect(() => {
    if (typeof source !== 'function') return;
    const fetching = source().then(URL.createObjectURL);
    let isWanted = true;
    fetching.then(
      (url) => isWanted && setFetched(url),
      () => isWanted && setMissing(true),
    );
    return () => {
      isWanted = false;
      fetching.then(URL.revokeObjectURL, () => {});
    };
  }, [path]);
  if (!source || isMissing) return <p class="shot missing">This screenshot is missing: {path}</p>;
  const url = typeof source === 'string' ? source : fetched;
  return (
    <div class="shot">
      <button type="button" title="Enlarge" onClick={() => dialog.current?.showModal()}>
        <img src={url} alt={label} loading="lazy" onError={() => setMissing(true)} />
      </button>
      <dialog ref={dialog} aria-label={label} closedby="any">
        <div class="dialog-bar">
          <span>{label}</span>
          <button type="button" class="button" onClick={() => dialog.current?.close()}>
            Close
          </button>
        </div>
        <img class="full-size" src={url} alt="" loading="lazy" />
      </dialog>
    </div>
  );
}

/** The page in the baseline, the broken page and the page that links to it, as far as each was pictured. */
export function FindingShots({ finding }: { finding: ViewerFinding }) {
  const { url, screenshot, referrerScreenshot, baselineScreenshot: before } = finding;
  const name = useViewer().site.nameOf(url);
  const pictured = signatureKey(before?.url ?? url);
  const shots = [
    {
      path: before?.path,
      caption: `Before: ${pictured === signatureKey(url) ? 'this page' : pictured} in the baseline`,
      label: `Screenshot of ${pictured} in the baseline`,
    },
    {
      path: screenshot,
      caption: before ? 'After: what a visitor sees' : 'What a visitor sees',
      label: `Screenshot of ${name}`,
    },
    { path: referrerScreenshot, caption: 'The page that refers to it', label: `A page that refers to ${name}` },
  ].filter(({ path }, index) => path && (index === 2 || path !== referrerScreenshot));
  if (shots.length === 0) return null;
  return (
    <div class="shots">
      {shots.map(({ path, caption, label }) => (
        <figure key={path}>
          <Screenshot path={path as string} label={label} />
          <figcaption>{caption}</figcaption>
        </figure>
      ))}
    </div>
  );
}
