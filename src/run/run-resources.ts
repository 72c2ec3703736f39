import type { CrawlRecord } from '../model/saved-crawl.js';
import { databasePath, type Folder } from '../store/folder.js';
import { Store } from '../store/store.js';

/** The crawl that a folder holds for one project. */
export interface Previous {
  record: CrawlRecord;
  /** Its open store, if it is to be resumed. */
  resumable?: Store;
}

/** What outlives each crawl of a run: its store, which the report reads, and its browser as that shuts down. */
export class RunResources {
  private readonly stores: Store[] = [];
  private readonly shutdowns: Promise<unknown>[] = [];

  constructor(readonly folder: Folder) {}

  /** Also for a new crawl, so that a damaged or newer file is refused and not replaced. */
  readPrevious(projectIndex: number, mayResume: boolean): Previous | undefined {
    const store = Store.read(databasePath(this.folder.dir, projectIndex), { mayResume });
    if (!store) return undefined;
    this.stores.push(store);
    const record = store.record();
    if (mayResume) return { record, resumable: store };
    store.close();
    return { record };
  }

  /** Replaces the project's saved crawl. */
  createStore(projectIndex: number, record: CrawlRecord): Store {
    this.folder.removeDatabase(projectIndex);
    const store = Store.write(databasePath(this.folder.dir, projectIndex), record);
    this.stores.push(store);
    return store;
  }

  closeStores(): void {
    for (const store of this.stores) store.close();
  }

  addShutdown(shutdown: Promise<unknown>): void {
    this.shutdowns.push(shutdown);
  }

  /** Resolves when the browsers, connections and servers of the crawls so far are gone. */
  async awaitShutdowns(): Promise<void> {
    await Promise.all(this.shutdowns);
  }
}
