/** What a qualification makes of each test as it ends. Outside one, nothing. */
import { isOfSeat } from '../../framework/base/errors';
import { showsMajorDefect, STOPPED } from '../../framework/qualification/judge';
import type { Attachments, TestRecord } from '../../framework/results/record';
import type { Look } from '../../reports/station-state';
import { currentQualification } from './context';

export function noteErrors(errors: readonly unknown[]): void {
  const qualification = currentQualification();
  if (qualification && errors.some(isOfSeat)) qualification.isSeatInDoubt = true;
}

function lookOf({ checks }: TestRecord, { pictures, photos }: Attachments): Look | undefined {
  const looks = checks.filter((check) => check.kind === 'picture').filter((each) => each.actual ?? each.thumbnail);
  const check = looks.find(({ outcome }) => outcome === 'failed') ?? looks.at(-1);
  if (!check) return undefined;
  const named = JSON.stringify(check);
  const used = <T>(all: Record<string, T>): Record<string, T> =>
    Object.fromEntries(Object.entries(all).filter(([key]) => named.includes(key)));
  return { check, attachments: { pictures: used(pictures), photos: used(photos), traces: {} } };
}

export function noteTest(test: TestRecord, attachments: Attachments): void {
  const qualification = currentQualification();
  if (!qualification || test.reason?.startsWith('the rig holds')) return;
  if (qualification.plan.stopAtFailure && showsMajorDefect(test)) qualification.halted ??= STOPPED;
  const { title, outcome } = test;
  qualification.station?.tell({ kind: 'step', title, outcome, look: lookOf(test, attachments) });
}
