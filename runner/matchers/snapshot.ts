import { existsSync } from 'node:fs';
import { relative } from 'node:path';
import { InputError } from '../../framework/base/errors';
import { checkKeys } from '../../framework/base/input/arguments';
import { compare } from '../../framework/compare/compare';
import type { Image } from '../../framework/glass/colour-frame';
import { resolvePicture } from '../../framework/glass/picture';
import { writePng } from '../../framework/glass/png';
import { attachImage } from '../../framework/results/attachments';
import type { Session } from '../../framework/rig/session';
import { subjectOf } from '../jest/dut';
import { currentRun } from '../jest/host';
import { takeSnapshotFile } from '../jest/snapshot-files';
import { currentQualification } from '../qualify/context';
import { conclude, refuseNegation, type Context, type Result } from './conclude';
import { COMPARE_KEYS, concludePicture, look, scopeOf } from './show';
import type { SnapshotOptions } from './types';

const MATCHER = 'toMatchGlassSnapshot';

/** The part of Jest's snapshot state that says what `-u` and `--ci` allow, and that feeds its summary. */
interface SnapshotState {
  readonly _updateSnapshot: 'all' | 'new' | 'none';
  added: number;
  updated: number;
  matched: number;
  unmatched: number;
}

async function matchSnapshot(context: Context, session: Session, options: SnapshotOptions): Promise<Result> {
  const state = context.snapshotState as SnapshotState;
  const file = takeSnapshotFile(String(context.currentTestName), options.name);
  const title = `matches ${relative(session.folder, file)}`;
  const seen = await look(session);
  const scope = await scopeOf(session, options);
  // A reference taken from a real module would enshrine its faults.
  const mayWrite = seen.evidence === 'emulator';
  const exists = existsSync(file);
  const load = (): ReturnType<typeof resolvePicture> =>
    resolvePicture(file, [session.module.info], session.folder, session.module.info.colour);

  const match = async (expected: Image): Promise<Result> => {
    const result = await concludePicture(context, MATCHER, { session, title, expected, seen, scope });
    state[result.pass ? 'matched' : 'unmatched'] += 1;
    return result;
  };

  if (exists && !(mayWrite && state._updateSnapshot === 'all')) return match(await load());
  if (currentQualification())
    throw new InputError(`${file} is missing, and a qualification never makes its own reference pictures`);
  const check = { kind: 'picture', title, actual: await attachImage(currentRun().attachments, seen.value) } as const;
  const finish = (outcome: 'passed' | 'failed', remark: string): Result =>
    conclude(context, MATCHER, { ...check, outcome, evidence: seen.evidence, remarks: [remark] });
  if (!mayWrite || state._updateSnapshot === 'none') {
    state.unmatched += 1;
    const why = mayWrite ? '--ci forbids writing one' : 'one is never taken from a real module or a camera';
    const remark = `There is no snapshot yet, and ${why}. Run the suite on the emulator with -u.`;
    return finish('failed', [seen.obscurity?.message, remark].filter(Boolean).join(' '));
  }
  const kept = exists ? await load().catch(() => undefined) : undefined;
  if (kept && compare(kept, seen.value, scope.judged).wrongPixels <= scope.tolerance) {
    return match(kept);
  }
  if (seen.obscurity) {
    state.unmatched += 1;
    return finish('failed', `${seen.obscurity.message} No snapshot is taken of glass that cannot be seen.`);
  }
  await writePng(seen.value, file);
  state[exists ? 'updated' : 'added'] += 1;
  return finish(
    'passed',
    `The snapshot was ${exists ? 'updated' : 'written'}, not compared. Look at it before you commit it.`,
  );
}

export function toMatchGlassSnapshot(this: Context, received: unknown, options: SnapshotOptions = {}): Promise<Result> {
  refuseNegation(this, MATCHER, 'use not.toShow with a picture');
  checkKeys(MATCHER, options, [...COMPARE_KEYS, 'name']);
  return currentRun().track(MATCHER, matchSnapshot(this, subjectOf(MATCHER, received).session, options));
}
