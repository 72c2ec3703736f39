import { useRef, useState } from 'preact/hooks';
import type { ViewerFinding } from '../../model/viewer-data.js';
import { useViewer } from '../context.js';

export function Screenshot({ path, label }: { path: string; label: string }) {
  return <Picture source={useViewer().screenshotUrl(path)} path={path} label={label} />;
}

/** A thumbnail that opens at full size. */
export function Picture({ source, path, label }: { source?: string; path: string; label: string }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [isMissing, setMissing] = useState(false);
  if (!source || isMissing) return <p class="shot missing">This screenshot is missing: {path}</p>;
  return (
    <div class="shot">
      <button type="button" title="Enlarge" onClick={() => dialog.current?.showModal()}>
        <img src={source} alt={label} loading="lazy" onError={() => setMissing(true)} />
      </button>
      <dialog ref={dialog} aria-label={label} closedby="any">
        <div class="dialog-bar">
          <span>{label}</span>
          <button type="button" class="button" onClick={() => dialog.current?.close()}>
            Close
          </button>
        </div>
        <img class="full-size" src={source} alt="" loading="lazy" />
      </dialog>
    </div>
  );
}

/** The broken page and the page that links to it, as far as each was pictured. */
export function FindingShots({ finding: { url, screenshot, referrerScreenshot } }: { finding: ViewerFinding }) {
  const name = useViewer().site.nameOf(url);
  const shots = [
    { path: screenshot, caption: 'What a visitor sees', label: `Screenshot of ${name}` },
    { path: referrerScreenshot, caption: 'The page that refers to it', label: `A page that refers to ${name}` },
  ].filter(({ path }, index) => path && (index === 1 || path !== referrerScreenshot));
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
