import {
  countOutcomes,
  DRILL_OUTCOMES,
  type DrillOutcome,
  type DrillResult,
  describeReach,
  type EndpointResults,
} from '../../model/drill.js';
import { Badge, type Tone } from '../parts/badges.js';
import { Batches } from '../parts/controls.js';
import { Picture } from '../parts/screenshot.js';
import { labelOf, shortUrl } from '../text.js';

export const TONES: Record<DrillOutcome, Tone> = {
  blank: 'error',
  stuck: 'error',
  silent: 'error',
  explained: 'warning',
  unaffected: 'ok',
};
const RESULTS_PER_BATCH = 4;

interface Props {
  group: EndpointResults;
  origin: string;
  startsOpen: boolean;
}

export function EndpointCard({ group, origin, startsOpen }: Props) {
  const { endpoint, results } = group;
  const counts = countOutcomes(results);
  return (
    <details class="card cause" open={startsOpen}>
      <summary>
        <h3 class="endpoint">{endpoint}</h3>
        <span class="meta">
          {DRILL_OUTCOMES.filter((outcome) => counts[outcome] > 0).map((outcome) => (
            <Badge key={outcome} tone={TONES[outcome]}>
              {counts[outcome]} {outcome}
            </Badge>
          ))}
          Takes down {describeReach(group)}
        </span>
      </summary>
      <div class="trials">
        <Batches items={results} size={RESULTS_PER_BATCH} class="stack">
          {(result) => <Result key={`${result.page} ${result.fault}`} result={result} origin={origin} />}
        </Batches>
      </div>
    </details>
  );
}

export function Result({ result, origin }: { result: DrillResult; origin: string }) {
  const { page, fault, outcome, detail, screenshot, healthyScreenshot, withheld } = result;
  const name = shortUrl(page, origin);
  const shots = [
    { path: healthyScreenshot, caption: 'Healthy' },
    { path: screenshot, caption: `With the fault: ${fault}` },
  ];
  return (
    <article class="trial">
      <p>
        <Badge tone={TONES[outcome]}>{labelOf(outcome)}</Badge> <b class="url">{name}</b>{' '}
        <span class="muted">
          {detail}
          {withheld && ` Kept from the server: ${withheld.join(', ')}.`}
        </span>
      </p>
      {shots.map(({ path, caption }) => (
        <figure key={caption}>
          {path ? (
            <Picture source={`./${path}`} path={path} label={`${name}. ${caption}`} />
          ) : (
            <p class="shot missing">No screenshot could be taken.</p>
          )}
          <figcaption class="sub">{caption}</figcaption>
        </figure>
      ))}
    </article>
  );
}
