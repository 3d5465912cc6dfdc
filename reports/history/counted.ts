/** Which runs count for a module, and as what. */
import type { Run } from './digest';
import { isJudged, moduleKey } from './groups';

export const DEAD = 'dead-module';

/** Records of 0.1 have no `seatInDoubt`. */
const UNANSWERED = /no sign of life|does not answer|did not acknowledge/;

function isInDoubt({ verdict, seatInDoubt, problem = '' }: Run): boolean {
  return verdict === 'error' && (seatInDoubt ?? UNANSWERED.test(problem));
}

function seatOf({ lot, rig, layout }: Run): string {
  return JSON.stringify([lot, rig, layout.module]);
}

/**
 * Without voided runs and those of known good modules. A module that gave no sign of life has failed if the next known
 * good module in its seat passed. If that one did not, the rig was at fault, and the module must be tried again.
 */
export function countedRuns(all: readonly Run[]): Run[] {
  const runs = all.filter(({ voided }) => !voided);
  if (!runs.some(({ knownGood }) => knownGood)) return runs;
  const suspects = new Map<string, Run>();
  const settled = new Map<Run, string>();
  for (const run of runs) {
    if (run.knownGood) {
      for (const [key, suspect] of suspects) {
        if (seatOf(suspect) !== seatOf(run)) continue;
        suspects.delete(key);
        if (isJudged(run) && run.verdict !== 'fail') settled.set(suspect, run.id);
      }
    } else if (isInDoubt(run)) suspects.set(moduleKey(run), run);
    else if (run.verdict !== 'error') suspects.delete(moduleKey(run));
  }
  return runs
    .filter(({ knownGood }) => !knownGood)
    .map((run) =>
      settled.has(run)
        ? { ...run, verdict: 'fail', defects: [{ id: DEAD, severity: 'major' }], settledBy: settled.get(run) }
        : run,
    );
}
