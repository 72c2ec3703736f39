import { isLoopback } from '../model/url/party.js';
import { type Layer, parseOptions } from '../options/parse.js';
import type { OptionName, Options } from '../options/schema.js';

const FOLDER_ONLY: OptionName[] = ['apiProxy', 'unlinked'];

/**
 * The layers for a crawl of `urls` in place of the config's own. What the config says of starting or serving its site
 * is dropped where it does not apply, so that one config serves a build, a running server and production.
 * The last two layers are the environment and the flags, and all that they say holds.
 */
export async function layersFor(urls: string[], layers: Layer[]): Promise<Layer[]> {
  const aimedAt = (chosen: string[], rest: Layer[]): Layer[] => [
    ...rest,
    { values: { urls: chosen }, spell: () => 'A start URL' },
  ];
  if (urls.length === 0) return layers;
  const [configured, typed] = [layers.slice(0, -2), layers.slice(-2)];
  const config = parseOptions(...configured);
  if (config.startCommand === undefined && config.apiProxy.length === 0 && !config.unlinked) {
    return aimedAt(urls, layers);
  }
  const options = parseOptions(...aimedAt(urls, layers));
  const [first, own] = [await firstUrlOf(options), await firstUrlOf(config).catch(() => undefined)];
  const dropped = first ? [...FOLDER_ONLY] : [];
  const isOwnServer = first !== undefined && (config.urls.length === 0 || isSameServer(first, own));
  if (config.startCommand !== undefined && (!isOwnServer || (await answers(options)))) dropped.push('startCommand');
  const blanks = Object.fromEntries(dropped.map((name) => [name, undefined]));
  const kept = configured.map((layer) => ({ ...layer, values: { ...layer.values, ...blanks } }));
  // A development server has the site below the same path as the config's server has.
  const isBare = urls.length === 1 && first?.href === `${first?.origin}/` && !urls[0]?.endsWith('/');
  const isLocal = first && own && [first, own].every(({ hostname }) => isLoopback(hostname));
  const chosen = isBare && isLocal && own.pathname !== '/' ? [first.origin + own.pathname] : urls;
  return aimedAt(chosen, [...kept, ...typed]);
}

/** Undefined for a folder. */
async function firstUrlOf({ urls, basePath }: Options): Promise<URL | undefined> {
  const { resolveStart } = await import('../run/start-urls.js');
  const start = await resolveStart({ urls, basePath });
  return 'urls' in start ? start.urls[0] : undefined;
}

function isSameServer(one: URL, other: URL | undefined): boolean {
  if (other?.port !== one.port) return false;
  return other.hostname === one.hostname || (isLoopback(one.hostname) && isLoopback(other.hostname));
}

async function answers(options: Options): Promise<boolean> {
  const { createProbe } = await import('../run/start-command.js');
  const probe = await createProbe(options);
  return probe.isUp().finally(probe.close);
}
