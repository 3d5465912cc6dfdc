/** From Jest's test and lcdrig's run of it to one entry of the journal. */
import type { Circus } from '@jest/types';
import { isUnusable, messageOf } from '../../framework/base/errors';
import type { TestRecord } from '../../framework/results/record';
import { moduleRecord } from '../../framework/results/run';
import { finishThumbnails } from '../../framework/results/thumbnail';
import { noteErrors, noteTest } from '../qualify/follow';
import { appendToJournal } from './journal';
import { TestRun } from './test-run';

/** A block and those around it, outermost first, without Jest's root. */
export function blocksOf(block: Circus.DescribeBlock): Circus.DescribeBlock[] {
  return block.parent ? [...blocksOf(block.parent), block] : [];
}

/** A test, or a hook that made checks of its own. */
type Recorded = Pick<Circus.TestEntry, 'parent' | 'name' | 'errors'> & Partial<Circus.TestEntry>;

export function titlesOf({ parent, name }: Recorded): string[] {
  return [...blocksOf(parent).map((block) => block.name), name];
}

function errorsOf(test: Recorded): unknown[] {
  return test.errors.map((error) => (Array.isArray(error) ? (error[0] ?? error[1]) : error));
}

export async function concludeTest(path: string, test: Recorded, run: TestRun): Promise<void> {
  await finishThumbnails(run.attachments).catch((error: Error) => test.errors.push(error));
  const fault = run.session?.bus.fault;
  if (fault && !errorsOf(test).includes(fault)) test.errors.push(fault);

  const errors = errorsOf(test);
  const failed = errors.length > 0;
  const result = failed ? ({ outcome: errors.some(isUnusable) ? 'error' : 'failed' } as const) : run.outcomeIfPassed();
  // Jest has no word for unverified, and must not count it as passed.
  if (result.outcome === 'unverified') test.status = 'skip';
  recordTest(path, test, run, { ...result, ...run.traffic(failed) });
}

export function recordTest(
  path: string,
  test: Recorded,
  run: TestRun,
  result: Pick<TestRecord, 'outcome' | 'reason' | 'findings' | 'trace' | 'timing'>,
): void {
  const record = {
    ancestors: titlesOf(test).slice(0, -1),
    title: test.name,
    durationMs: test.duration ?? 0,
    messages: errorsOf(test).map(messageOf),
    attempts: (test.invocations ?? 1) > 1 ? test.invocations : undefined,
    module: run.placement && moduleRecord(run.placement.module.info),
    checks: run.checks,
    ...result,
  };
  appendToJournal({ path, occurrence: run.occurrence, attachments: run.attachments, test: record });
  noteErrors(errorsOf(test));
  noteTest({ file: path, ...record }, run.attachments);
}
