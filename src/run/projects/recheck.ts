import type { Part } from '../../audit/projects/part.js';
import type { Rechecked } from '../../model/recheck.js';
import type { Finding } from '../../model/report.js';
import { groupBy } from '../../util/group-by.js';
import { inProject } from './plan.js';

/** What became of each finding of the run, said once for all projects in which the same became of it. */
export async function recheckProjects<One extends Part>(
  parts: One[],
  findings: Finding[],
  recheck: (part: One) => Promise<Rechecked[]>,
): Promise<Rechecked[]> {
  const standings = new Map(findings.map(({ id, baseline }) => [id, baseline]));
  const all: { name: string; result: Rechecked }[] = [];
  for (const part of parts) {
    const results = await recheck(part).catch((error) => Promise.reject(inProject(part.project, error)));
    for (const result of results) all.push({ name: part.project.name, result });
  }
  return Array.from(groupBy(all, ({ result }) => `${result.past.id} ${result.state}`).values(), (same) => {
    const [result, projects] = [same[0]?.result as Rechecked, same.map(({ name }) => name)];
    const past = { ...result.past, projects, baseline: standings.get(result.past.id) ?? result.past.baseline };
    return result.state === 'failing' ? { ...result, past, now: { ...result.now, projects } } : { ...result, past };
  });
}
