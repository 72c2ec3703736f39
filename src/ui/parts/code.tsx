import { useRef, useState } from 'preact/hooks';
import { isScriptUrl, placeName, type SourcePlace } from '../../model/source.js';
import { useViewer } from '../context.js';

/** A place in the site's code, with the lines around it. */
export function Source({ place }: { place: SourcePlace }) {
  const { site } = useViewer();
  const { excerpt, line, file } = place;
  return (
    <>
      <code>{isScriptUrl(file) ? site.nameOf(placeName(place)) : placeName(place)}</code>
      {excerpt && (
        <pre class="excerpt">
          {excerpt.lines.map((text, index) => {
            const number = excerpt.firstLine + index;
            const Line = number === line ? 'mark' : 'span';
            return (
              <Line key={number} data-line={number}>
                {text}
                {'\n'}
              </Line>
            );
          })}
        </pre>
      )}
    </>
  );
}

/** Text to paste elsewhere. Where the clipboard is closed to a page on disk, the text is left selected. */
export function Copyable({ text, what }: { text: string; what: string }) {
  const element = useRef<HTMLElement>(null);
  const [isCopied, setCopied] = useState(false);
  const copy = () => {
    getSelection()?.selectAllChildren(element.current as HTMLElement);
    navigator.clipboard?.writeText(text).then(
      () => setCopied(true),
      () => {},
    );
  };
  return (
    <p class="copyable">
      <code ref={element}>{text}</code>
      <button type="button" class="more" aria-label={`Copy ${what}`} onClick={copy}>
        {isCopied ? 'Copied' : 'Copy'}
      </button>
    </p>
  );
}
