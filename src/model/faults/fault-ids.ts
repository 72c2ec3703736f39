import { fnv1a } from '../../util/fnv.js';
import { type DataRequest, hasFailed } from '../data-request.js';
import type { Exception, Render } from '../render.js';
import { endpointPath, nameOfRequest, routeIn } from '../requests/endpoint.js';
import type { Obstacle, Placeholder } from '../view.js';
import type { Visit } from '../visit.js';

// What a fault is known by in another build, on another host and under other minified names.

export interface FaultId {
  name: string;
  /** How it fails, which stays the same when what fails is renamed. */
  manner?: string;
  /** The name says so little that it stands for one fault only among pages of one kind. */
  isLocal?: boolean;
}

/** A fault, under the names that a finding's evidence gives it. */
export interface FaultEvidence {
  request?: Partial<DataRequest>;
  exception?: Exception;
  script?: { url: string };
  violation?: NonNullable<Render['violations']>[number];
  frame?: string | { url: string };
  placeholders?: Placeholder[];
  obstacle?: Pick<Obstacle, 'kind'>;
}

const HASH_CHARS = { name: 6, manner: 3 };
const MANNER_WORDS = 4;
/** The hash that a bundler puts in a file's name. */
const FILE_HASH = /[._-](?=[\w-]*[\dA-Z])[\w-]{8,}(?=(\.\w+)*\.\w{2,5}\b)/g;
/** An id, a time or a count. A status and the number of one of React's errors mean something. */
const VARYING = /(?<![\w#])(?![45]\d\d\b|NG\d|v\d\b)[\w-]*\d[\w-]*/g;
/** Minifiers rename variables, classes and exports to a few letters, and leave the properties of data alone. */
const MINIFIED =
  /(?<![\w$.#]|(?:reading|setting|property) ')(?:[a-zA-Z_$][\w$]{0,2}|\w*\$\w*)(?![\w$])|(?<=\.)(?:[a-zA-Z_$]|[A-Z_$][\w$]|[a-z][A-Z\d_$])(?![\w$])/g;
const MINIFIED_CLASS = /^[\w$]{1,3}(?=: )/;
/** The engine's own messages differ from bug to bug, where an application's differ from record to record. */
const FROM_ENGINE = /^(Type|Reference|Syntax|Range)Error\b/;

export function faultIdOf(evidence: FaultEvidence, pageUrl: string): FaultId | undefined {
  const { request, exception, script, violation, frame, placeholders, obstacle } = evidence;
  if (request?.url) return requestId(request as DataRequest, pageUrl);
  if (exception) return exceptionId(exception);
  if (script) return idOf(`file ${pathOf(script.url)}`, 'file');
  if (violation) return idOf(`refused ${violation.directive} ${violation.url ? pathOf(violation.url) : ''}`);
  if (frame) return idOf(`frame ${pathOf(typeof frame === 'string' ? frame : frame.url)}`);
  const kind = placeholders?.[0] ? (placeholders[0].kind ?? valueIn(placeholders[0].token)) : obstacle?.kind;
  return kind === undefined ? undefined : { ...idOf(kind), isLocal: true };
}

export function faultIdsIn({ render, finalUrl }: Visit): FaultId[] {
  if (!render) return [];
  const { view, requests, exceptions, loggedErrors = [], failedAssets, blocked = [], refetchLoop } = render;
  const scripts = [...failedAssets.filter(({ kind }) => kind === 'script'), ...blocked.map((url) => ({ url }))];
  const faults: FaultEvidence[] = [
    ...(view.obstacles ?? []).map((obstacle) => ({ obstacle })),
    ...view.placeholders.map((placeholder) => ({ placeholders: [placeholder] })),
    ...[...exceptions, ...loggedErrors].map((exception) => ({ exception })),
    ...(render.violations ?? []).map((violation) => ({ violation })),
    ...(render.refusedFrames ?? []).map((frame) => ({ frame })),
    ...[...requests.filter(hasFailed), refetchLoop ?? []].flat().map((request) => ({ request })),
    ...scripts.map((script) => ({ script })),
  ];
  return faults.flatMap((fault) => faultIdOf(fault, finalUrl) ?? []);
}

/** As a signature keeps it. */
export function packFaultId({ name, manner = '' }: FaultId): string {
  return name + manner;
}

export function unpackFaultId(packed: string): FaultId {
  return { name: packed.slice(0, HASH_CHARS.name), manner: packed.slice(HASH_CHARS.name) || undefined };
}

/** One host says 404 where another says 403 or sends its own page, so the name leaves the answer out. */
function requestId(request: DataRequest, pageUrl: string): FaultId {
  const { url, method, outcome, status } = request;
  const endpoint = nameOfRequest(request, pathOf(url, pageUrl) + routeIn(url));
  // A request that is repeated without end has no outcome.
  return outcome ? idOf(endpoint, `${method} ${outcome} ${status}`) : idOf(`repeated ${endpoint}`, 'repeated');
}

function exceptionId({ message, digest }: Exception): FaultId {
  const [firstLine = ''] = message.replace(/^Uncaught (\(in promise\) )?/, '').split('\n', 1);
  const words = withoutVarying(firstLine.replace(/https?:\/\/[^\s/'")]+|(?<=\S)\?[^\s'")]+/g, ''))
    .replace(MINIFIED_CLASS, 'Error')
    .replace(/[\w$]+(?=(\.[\w$]+)+\)? is not )/, '_')
    .replace(MINIFIED, '_');
  const manner = FROM_ENGINE.test(words) ? undefined : words.split(/[\s:]+/, MANNER_WORDS).join(' ');
  // Every error of the server reaches the browser in the same words.
  return digest ? { ...idOf(words), isLocal: true } : idOf(words, manner);
}

/** `£NaN` and `NaN%` are one fault. */
function valueIn(token: string): string {
  return /NaN|undefined|null/.exec(token)?.[0] ?? token;
}

function pathOf(url: string, pageUrl?: string): string {
  return URL.canParse(url) ? withoutVarying(endpointPath(url, true, pageUrl)) : url;
}

function withoutVarying(text: string): string {
  return text.replace(FILE_HASH, '').replace(VARYING, '_');
}

function idOf(name: string, manner?: string): FaultId {
  return { name: shortHash(name, HASH_CHARS.name), manner: manner && shortHash(manner, HASH_CHARS.manner) };
}

/** In letters and digits. Reports hold these, so it must not change. */
export function shortHash(text: string, chars: number): string {
  return (fnv1a(text) >>> 0).toString(36).padStart(chars, '0').slice(-chars);
}
