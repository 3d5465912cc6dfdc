/** How records get from test processes to the reporter: a line a test, written as soon as the test ends. */
import { appendFileSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Attachments, TestRecord } from '../../framework/results/record';

export interface JournalEntry {
  /** The test file's full path. */
  readonly path: string;
  /** Tells apart tests of one name in one file. */
  readonly occurrence: number;
  readonly test: Omit<TestRecord, 'file'>;
  readonly attachments: Attachments;
}

export function appendToJournal(entry: JournalEntry): void {
  const folder = process.env.LCDRIG_JOURNAL;
  if (folder) appendFileSync(join(folder, `${process.pid}.jsonl`), `${JSON.stringify(entry)}\n`);
}

export class Journal {
  private readonly folder = mkdtempSync(join(tmpdir(), 'lcdrig-'));

  constructor() {
    // Workers inherit it.
    process.env.LCDRIG_JOURNAL = this.folder;
  }

  /** A killed worker may have left half a line at the end, which is dropped. */
  read(): JournalEntry[] {
    return readdirSync(this.folder).flatMap((name) =>
      readFileSync(join(this.folder, name), 'utf8')
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line) as JournalEntry),
    );
  }

  remove(): void {
    delete process.env.LCDRIG_JOURNAL;
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** Numbers the tests of each name in a file, from 0. */
export class Occurrences {
  private readonly seen = new Map<string, number>();

  next(titles: readonly string[]): number {
    const name = JSON.stringify(titles);
    const occurrence = this.seen.get(name) ?? 0;
    this.seen.set(name, occurrence + 1);
    return occurrence;
  }
}
