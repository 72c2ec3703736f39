import type { PathLimit } from '../../model/path-limit.js';
import type { SkipReason } from '../../model/target.js';
import type { Options } from '../../options/schema.js';

/** Counts pages against --max-depth, --path-limit and --max-pages. */
export class Budget {
  private pages = 0;
  private readonly sections: (PathLimit & { pages: number })[];

  constructor(
    private readonly options: Pick<Options, 'maxPages' | 'maxDepth'>,
    pathLimits: PathLimit[],
  ) {
    this.sections = pathLimits.map((limit) => ({ ...limit, pages: 0 }));
  }

  refuse(url: URL, depth: number): SkipReason | undefined {
    if (depth > (this.options.maxDepth ?? Infinity)) return 'max-depth';
    if (depth > 0 && this.sections.some(({ matches, pages, max }) => pages >= max && matches(url))) return 'path-limit';
    return this.pages >= this.options.maxPages ? 'max-pages' : undefined;
  }

  spend(url: URL): void {
    this.pages++;
    for (const section of this.sections) if (section.matches(url)) section.pages++;
  }
}
