import type { CrawledSite } from '../site/crawled-site.js';
import type { Entry } from '../site/entries.js';
import { Use } from '../site/graph.js';

/** The usual chance that a visitor follows a link and does not start afresh. */
const DAMPING = 0.85;
const MAX_ROUNDS = 50;
/** The mean change per page below which two decimals no longer move. */
const TOLERANCE = 1e-4;

export interface Weights {
  /** PageRank, scaled so that the average page has 1; undefined for what is not a page that was read. */
  of(entry: Entry): number | undefined;
  /** The number of ranked pages, and so the sum of their weights. */
  total: number;
}

export function weightsOf(site: CrawledSite): Weights {
  return site.once(rank);
}

function rank(site: CrawledSite): Weights {
  const read = site.answered.filter(({ answer }) => answer.doc);
  const landings = read.map((entry) => site.landing(entry).order);
  const pages = [...new Set(landings)];
  const degrees = new Uint32Array(site.entries.length);
  for (const entry of read) site.graph.eachReferrer(entry, Use.link, (from) => (degrees[from] as number)++);

  const weights = new Float64Array(degrees.length);
  for (const page of pages) weights[page] = 1;
  for (let round = 0, change = Infinity; round < MAX_ROUNDS && change > TOLERANCE * pages.length; round++) {
    const shares = weights.map((weight, page) => weight / (degrees[page] || 1));
    const received = new Float64Array(degrees.length);
    for (const [index, entry] of read.entries()) {
      let sum = 0;
      site.graph.eachReferrer(entry, Use.link, (from) => {
        sum += shares[from] as number;
      });
      (received[landings[index] as number] as number) += DAMPING * sum;
    }
    // What no link passed on, the weight of dead ends included, is spread evenly.
    const rest = 1 - received.reduce((sum, weight) => sum + weight, 0) / pages.length;
    change = 0;
    for (const page of pages) {
      const weight = (received[page] as number) + rest;
      change += Math.abs(weight - (weights[page] as number));
      weights[page] = weight;
    }
  }
  return { of: (entry) => weights[entry.order] || undefined, total: pages.length };
}
