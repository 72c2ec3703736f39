import { type Connection, guarded } from './database.js';

/** Rows of JSON under whole-number ids. Writes wait in memory until `flush`, and `get` sees them at once. */
export class Table<Row> {
  private waiting = new Map<number, Row | undefined>();
  /** The rows of the last flush, which are the likeliest to be asked for. */
  private flushed = new Map<number, Row | undefined>();
  /** The pages that were found on one page ask for it one after another. */
  private lastRead?: { id: number; row: Row | undefined };
  private readonly sql;

  constructor(
    db: Connection,
    private readonly path: string,
    name: string,
    rowsPerRead: number,
  ) {
    this.sql = guarded(path, () => ({
      put: db.prepare(`INSERT OR REPLACE INTO ${name} VALUES (?, ?)`),
      delete: db.prepare(`DELETE FROM ${name} WHERE id = ?`),
      get: db.prepare(`SELECT data FROM ${name} WHERE id = ?`).raw(),
      ids: db.prepare(`SELECT json_group_array(id) FROM ${name}`).raw(),
      // One string for many rows: crossing into the driver costs more than parsing, and no cursor stays open.
      after: db
        .prepare(
          `SELECT max(id), '[' || group_concat(data) || ']'
           FROM (SELECT id, data FROM ${name} WHERE id > ? ORDER BY id LIMIT ${rowsPerRead})`,
        )
        .raw(),
    }));
  }

  get isDirty(): boolean {
    return this.waiting.size > 0;
  }

  put(id: number, row: Row): void {
    this.waiting.set(id, row);
  }

  delete(id: number): void {
    this.waiting.set(id, undefined);
  }

  get(id: number): Row | undefined {
    if (this.waiting.has(id)) return this.waiting.get(id);
    if (this.flushed.has(id)) return this.flushed.get(id);
    if (this.lastRead?.id !== id) this.lastRead = { id, row: this.read(id) };
    return this.lastRead.row;
  }

  /** Of the rows that were flushed. */
  ids(): number[] {
    return guarded(this.path, () => JSON.parse((this.sql.ids.get([]) as [string])[0]));
  }

  /** The rows that were flushed, in the order of their ids. */
  *rows(): Generator<Row> {
    for (let batch = this.batchAfter(0); batch; batch = this.batchAfter(batch.lastId)) yield* batch.rows;
  }

  flush(): void {
    for (const [id, row] of this.waiting) {
      if (row === undefined) this.sql.delete.run([id]);
      else this.sql.put.run([id, JSON.stringify(row)]);
    }
    if (this.lastRead && this.waiting.has(this.lastRead.id)) this.lastRead = undefined;
    this.flushed = this.waiting;
    this.waiting = new Map();
  }

  private read(id: number): Row | undefined {
    return guarded(this.path, () => {
      const found = this.sql.get.get([id]) as [string] | undefined;
      return found && JSON.parse(found[0]);
    });
  }

  private batchAfter(id: number): { lastId: number; rows: Row[] } | undefined {
    return guarded(this.path, () => {
      const [lastId, json] = this.sql.after.get([id]) as [number | null, string];
      return lastId === null ? undefined : { lastId, rows: JSON.parse(json) };
    });
  }
}
