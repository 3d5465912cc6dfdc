/** Joins Jest's results, which are the last word on failure, with what the environment recorded. */
import { relative, sep } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { AssertionResult, TestResult } from '@jest/test-result';
import { noAttachments } from '../../framework/results/attachments';
import type { Attachments, TestRecord } from '../../framework/results/record';
import { Occurrences, type JournalEntry } from './journal';

export type FileResult = Pick<TestResult, 'testFilePath' | 'testResults' | 'testExecError' | 'failureMessage'>;

function keyOf(path: string, titles: readonly string[], occurrence: number): string {
  return JSON.stringify([path, titles, occurrence]);
}

/** Without colours, the stack frames of libraries, or this machine's path to the project. */
function tidy(message: string, root: string): string {
  return stripVTControlCharacters(message)
    .split('\n')
    .filter((line) => !/^\s+at .*(node_modules|node:|<anonymous>\)|\/dist\/(runner|framework|adapters)\/)/.test(line))
    .join('\n')
    .replaceAll(root + sep, '')
    .trim();
}

function mergeTest(result: AssertionResult, recorded: JournalEntry['test'] | undefined): Omit<TestRecord, 'file'> {
  const { ancestorTitles: ancestors, title, status, failureMessages: messages } = result;
  const test = { ancestors, title, durationMs: result.duration ?? 0, checks: [], findings: [], ...recorded, messages };
  if (status === 'failed') return { ...test, outcome: recorded?.outcome === 'error' ? 'error' : 'failed' };
  if (recorded) return { ...test, outcome: recorded.outcome };
  return status === 'passed'
    ? { ...test, outcome: 'passed' }
    : { ...test, outcome: 'skipped', reason: status === 'todo' ? 'to do' : undefined };
}

export function mergeResults(
  files: readonly FileResult[],
  journal: readonly JournalEntry[],
  root: string,
): Attachments & { tests: TestRecord[] } {
  // A retry's entry replaces the attempt before it.
  const entries = new Map(
    journal.map((entry) => [keyOf(entry.path, [...entry.test.ancestors, entry.test.title], entry.occurrence), entry]),
  );
  const attachments = noAttachments();
  for (const entry of entries.values()) {
    Object.assign(attachments.pictures, entry.attachments.pictures);
    Object.assign(attachments.photos, entry.attachments.photos);
    Object.assign(attachments.traces, entry.attachments.traces);
  }
  const tests: TestRecord[] = [];
  const add = (path: string, test: Omit<TestRecord, 'file'>): void => {
    tests.push({ file: relative(root, path), ...test, messages: test.messages.map((message) => tidy(message, root)) });
  };

  for (const { testFilePath: path, testResults, testExecError, failureMessage } of files) {
    const occurrences = new Occurrences();
    for (const result of testResults) {
      const titles = [...result.ancestorTitles, result.title];
      const key = keyOf(path, titles, occurrences.next(titles));
      add(path, mergeTest(result, entries.get(key)?.test));
      entries.delete(key);
    }
    if (!testExecError) continue;
    const messages = [failureMessage ?? testExecError.message];
    const title = 'the file did not run to its end';
    add(path, { ancestors: [], title, outcome: 'error', durationMs: 0, messages, checks: [], findings: [] });
  }
  // Tests that ended in a file which never did, because the run was stopped or a worker died.
  for (const { path, test } of entries.values()) add(path, test);
  return { ...attachments, tests: tests.sort((a, b) => a.file.localeCompare(b.file)) };
}
