import { PerformanceObserver, Set, WeakMap, wrap } from '../natives.js';
import { noteWork } from './activity.js';
import { resultOfText } from './bodies.js';
import { end, type Tracked, underWay } from './requests.js';

// Bodies that the page reads as a stream, as Angular does with every answer.

interface Reading {
  entry: Tracked;
  type: string;
  decoder: TextDecoder;
  /** Undefined where the body is no text, or too long to keep twice. */
  text?: string;
}

const MAX_TEXT_CHARS = 500_000;

/** By the stream, and by its reader. */
const readings = new WeakMap<object, Reading>();
/** Of a stream that is piped on, only the browser's timing entry tells that it has ended. */
const unfinished = new Set<Tracked>();

export function watchStreams(): void {
  wrap(ReadableStream.prototype, 'getReader', (proceed, _, stream) => {
    const reader = proceed();
    const reading = readings.get(stream);
    if (reading) readings.set(reader, reading);
    return reader;
  });
  wrap(ReadableStreamDefaultReader.prototype, 'read', (proceed, _, reader) => {
    const chunk = proceed();
    const reading = readings.get(reader);
    if (reading) chunk.then((result) => noteChunk(result, reading)).catch(() => {});
    return chunk;
  });
  new PerformanceObserver(noteResources).observe({ type: 'resource' });
}

export function noteStream(body: ReadableStream, entry: Tracked, type: string): void {
  if (type.includes('event-stream') || readings.has(body)) return;
  readings.set(body, {
    entry,
    type,
    decoder: new TextDecoder(),
    text: /json|xml|^text|^$/.test(type) ? '' : undefined,
  });
  if (performance.getEntriesByName(entry.request.url).some(({ startTime }) => startTime >= entry.startedAt - 5)) return;
  unfinished.add(entry);
  underWay.add(entry);
}

function noteChunk({ done, value }: ReadableStreamReadResult<Uint8Array>, reading: Reading): void {
  const { entry, type, decoder, text } = reading;
  if (text === undefined) return;
  if (done) {
    unfinished.delete(entry);
    end(entry, resultOfText(text, entry, type));
  }
  reading.text = done || text.length > MAX_TEXT_CHARS ? undefined : text + decoder.decode(value, { stream: true });
}

function noteResources(list: PerformanceObserverEntryList): void {
  for (const { name, initiatorType } of list.getEntries() as PerformanceResourceTiming[]) {
    if (initiatorType === 'script') noteWork();
    for (const entry of unfinished) if (entry.request.url === name && unfinished.delete(entry)) end(entry);
  }
}
