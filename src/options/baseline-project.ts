type Item = Record<string, unknown> | null;

/** Picks one project's part out of a report as its lists are read. `projects` comes before the others. */
export class ProjectPart {
  private readonly all: Item[] = [];
  private readonly own = new Set<string>();
  private readonly others = new Set<string>();

  /** Without a name, it is the first project's. A report without projects is all one part. */
  constructor(private readonly name: string | undefined) {}

  /** Undefined for a report without projects. */
  get names(): string[] | undefined {
    return this.all.length > 0 ? this.all.map((project) => String(project?.name)) : undefined;
  }

  get summary(): { signedIn?: boolean } | undefined {
    return this.all.find((project) => project?.name === this.wanted)?.summary as { signedIn?: boolean } | undefined;
  }

  /** The pages that only other projects opened. What is wrong with them now need not be new. */
  get unopened(): string[] {
    return [...this.others].filter((url) => !this.own.has(url));
  }

  /** The list that the item has in a report of this project alone, if it has any. */
  listOf(list: unknown, item: Item): unknown {
    if (list === 'projects') this.all.push(item);
    if (this.all.length === 0 || list === 'links' || list === 'skipped') return list;
    if (list === 'findings') return [item?.projects].flat().includes(this.wanted) ? list : undefined;
    if (list !== 'pages' && list !== 'projectPages') return undefined;
    const isOwn = item?.project === this.wanted;
    if (item?.kind === 'page') (isOwn ? this.own : this.others).add(String(item.url));
    return isOwn ? 'pages' : undefined;
  }

  private get wanted(): unknown {
    return this.name ?? this.all[0]?.name;
  }
}
