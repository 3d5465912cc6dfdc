/** Sorting runs into modules and nights. Groups keep the order of the runs. */
import { groupBy } from '../../framework/base/groups';
import type { Run } from './digest';

const HALF_DAY_MS = 12 * 3600_000;

/** A module is a lot and a serial. */
export function moduleKey({ lot, serial }: Run): string {
  return `${lot.length}:${lot}${serial}`;
}

/** Each module's attempts. */
export function modulesOf(runs: readonly Run[]): Run[][] {
  return [...groupBy(runs, moduleKey).values()];
}

/** A rig's error and an unverified run say nothing of the module, for it or against it. */
export function isJudged({ verdict }: Run): boolean {
  return verdict === 'pass' || verdict === 'marginal' || verdict === 'fail';
}

/** The attempts that judged each module, in the order in which modules were first judged. */
export function judgedModules(runs: readonly Run[]): Run[][] {
  return modulesOf(runs.filter(isJudged));
}

/** A night runs from noon to noon in local time, and has the date of its evening. */
export function nightOf({ startedMs }: Pick<Run, 'startedMs'>): string {
  const evening = new Date(startedMs - new Date(startedMs).getTimezoneOffset() * 60_000 - HALF_DAY_MS);
  return evening.toISOString().slice(0, 10);
}
