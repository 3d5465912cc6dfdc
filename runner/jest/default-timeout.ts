import { testAllowanceMs } from '../../framework/rig/pace';
import type { Adapter } from '../../framework/rig/adapter';
import { currentQualification } from '../qualify/context';
import { rigBehind } from '../real-rig';

const TEST_MS = 30_000;
const PLAN_STEP_MS = 600_000;

/** For tests and hooks whose user has stated none. A file with no module has no adapter. */
export function defaultTimeoutMs(adapter?: Adapter): number {
  const rig = adapter && rigBehind(adapter);
  return (currentQualification() ? PLAN_STEP_MS : TEST_MS) + (rig ? testAllowanceMs(rig) : 0);
}
