/** Every attempt to qualify a module, in one SQLite file. Records are only ever added. */
import { InputError } from '../../framework/base/errors';
import type { QualificationRecord } from '../../framework/qualification/record';
import { Database } from './database';
import { digestOf, layoutOf, type Layout, type Run } from './digest';

export class History {
  constructor(private readonly database: Database) {}

  /** `evidence` is the folder of its report. False, and no change, if the record's id is there already. */
  add(record: QualificationRecord, evidence?: string): boolean {
    return this.database.transaction('write', () => this.insert(record, evidence));
  }

  /** In one transaction. */
  addAll(records: Iterable<QualificationRecord>): void {
    this.database.transaction('write', () => {
      for (const record of records) this.insert(record);
    });
  }

  /** One module's, oldest first. */
  attempts(lot: string, serial: string, simulated: boolean): QualificationRecord[] {
    return this.records('simulated = ? AND lot = ? AND serial = ?', Number(simulated), lot, serial);
  }

  /** Oldest first. */
  ofJob(job: string): QualificationRecord[] {
    return this.records('job = ?', job);
  }

  count(simulated: boolean): number {
    const sql = 'SELECT count(*) FROM runs WHERE simulated = ?';
    return this.database.transaction('read', () => this.database.rows<[number]>(sql, Number(simulated))[0][0]);
  }

  /** The simulated runs or the real ones, never both, oldest first. */
  runs(simulated: boolean, lot?: string): Run[] {
    const { database } = this;
    const select = 'SELECT started_ms, layout, digest FROM runs';
    type Row = [number, number, string];
    return database.transaction('read', () => {
      const stored = database.rows<[number, string]>('SELECT id, layout FROM layouts');
      const layouts = new Map(stored.map(([id, layout]) => [id, JSON.parse(layout) as Layout]));
      const rows =
        lot === undefined
          ? database.rows<Row>(`${select} NOT INDEXED WHERE simulated = ? ORDER BY number`, Number(simulated))
          : database.rows<Row>(`${select} WHERE simulated = ? AND lot = ? ORDER BY number`, Number(simulated), lot);
      return rows
        .map(([startedMs, id, digest]): Run =>
          Object.assign(JSON.parse(digest), { startedMs, layout: layouts.get(id) }),
        )
        .sort((a, b) => a.startedMs - b.startedMs);
    });
  }

  close(): void {
    this.database.close();
  }

  private records(where: string, ...values: (string | number)[]): QualificationRecord[] {
    const sql = `SELECT record FROM runs JOIN records USING (number) WHERE ${where} ORDER BY started_ms, number`;
    return this.database.transaction('read', () =>
      this.database.rows<[string]>(sql, ...values).map(([record]) => JSON.parse(record)),
    );
  }

  private insert(record: QualificationRecord, evidence?: string): boolean {
    const { database } = this;
    const { id, lot, serial, job = null, adapter, startedAt } = record;
    const startedMs = Date.parse(startedAt);
    if (Number.isNaN(startedMs)) throw new InputError(`the record ${JSON.stringify(id)} has no valid "startedAt"`);
    if (database.rows('SELECT 1 FROM runs WHERE id = ?', id).length > 0) return false;
    const layout = JSON.stringify(layoutOf(record));
    const layoutId =
      database.rows<[number]>('SELECT id FROM layouts WHERE layout = ?', layout)[0]?.[0] ??
      database.insert('INSERT INTO layouts (layout) VALUES (?)', layout);
    const digest = JSON.stringify(digestOf(record, evidence));
    const number = database.insert(
      'INSERT INTO runs (id, simulated, lot, serial, started_ms, job, layout, digest) VALUES (?, ?, ?, ?, ?, ?, ?, ?)',
      ...[id, Number(adapter.simulated), lot, serial, startedMs, job, layoutId, digest],
    );
    database.insert('INSERT INTO records (number, record) VALUES (?, ?)', number, JSON.stringify(record));
    return true;
  }
}

/** Creates the file and its folder. A file that is not a history, is damaged or has a later schema is left untouched. */
export function openHistory(file: string): History {
  return new History(new Database(file));
}
