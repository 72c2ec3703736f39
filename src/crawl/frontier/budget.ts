import type { SkipReason } from '../../model/target.js';
import type { PathLimit } from '../../model/url/path-limit.js';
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

  /** How many more pages may be opened. */
  get left(): number {
    return Math.max(0, this.options.maxPages - this.pages);
  }

  get hasSections(): boolean {
    return this.sections.length > 0;
  }

  /** --max-pages refuses nothing here, since a page that is found late may still deserve to come first. */
  refuse(url: URL, depth: number): SkipReason | undefined {
    if (depth > (this.options.maxDepth ?? Infinity)) return 'max-depth';
    const isOver = depth > 0 && this.sections.some(({ matches, pages, max }) => pages >= max && matches(url));
    return isOver ? 'path-limit' : undefined;
  }

  spend(url: URL): void {
    this.pages++;
    for (const section of this.sections) if (section.matches(url)) section.pages++;
  }
}
