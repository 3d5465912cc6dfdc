/** The qualification that this process is running, if any. Its suites run in the same process. */
import type { Module } from '../../framework/chips/family';
import type { Plan } from '../../framework/qualification/plan';
import type { RunRecord } from '../../framework/results/record';
import type { StationLink } from '../station/link';

export interface Qualification {
  /** The station that follows it, with its operator. */
  readonly station?: StationLink;
  readonly module: Module;
  readonly plan: Plan;
  /** The suites' full paths, in order. */
  readonly files: readonly string[];
  /** Takes the run as it ends, however it does. */
  readonly conclude: (run: RunRecord) => void;
  /** Why the rest of the plan is skipped. */
  halted?: string;
  /** Whether an error may be a dead module's doing. */
  isSeatInDoubt?: boolean;
  /** The ids of the defects that have failed the module already. */
  defects?: readonly string[];
}

let current: Qualification | undefined;

export function setQualification(qualification: Qualification): void {
  current = qualification;
}

export function currentQualification(): Qualification | undefined {
  return current;
}
