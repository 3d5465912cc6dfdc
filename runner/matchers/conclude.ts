import { setFlagsFromString } from 'node:v8';
import type { Check } from '../../framework/results/record';
import { currentRun } from '../jest/host';

const SOAK_CHECKS = 200;

export type Context = jest.MatcherContext;
export type Result = jest.CustomMatcherResult;

const READ_BACK =
  'RAM and status were read back, and the other registers taken as sent. This says nothing of the glass.';

export interface Wording {
  /** Why the negated form fails. */
  readonly ifNegated?: string;
  /** What the rig would need, for a check with no evidence. */
  readonly lacking?: string;
  /** A picture or a table under the remarks. */
  readonly detail?: () => string;
}

/** Records a check, which was judged as if not negated, and makes Jest's result of it. */
export function conclude(context: Context, matcher: string, judged: Check, wording: Wording = {}): Result {
  const negated = context.isNot === true;
  // What could not be told either way must not fail, negated or not.
  const isUndecided = judged.outcome === 'unverified';
  const holds = isUndecided ? !negated : judged.outcome !== 'failed';
  let check = judged;
  if (negated && !isUndecided) {
    const remarks = holds && wording.ifNegated ? [wording.ifNegated] : [];
    check = { ...judged, title: `not: ${judged.title}`, outcome: holds ? 'failed' : 'passed', remarks };
  }
  if (check.evidence === 'none') check = withoutEvidence(check, wording.lacking);
  if (check.evidence === 'read-back' && check.kind === 'picture')
    check = { ...check, remarks: [...check.remarks, READ_BACK] };
  currentRun().checks.push(check);
  // V8 lets a heap grow to four times what is live, which in a soak is most of the process.
  if (currentRun().checks.length === SOAK_CHECKS) setFlagsFromString('--heap-growing-percent=25');
  const message = (): string => {
    const hint = context.utils.matcherHint(matcher, 'dut', '…', { isNot: negated });
    return [hint, check.remarks.join('\n'), wording.detail?.()].filter(Boolean).join('\n\n');
  };
  return { pass: holds, message };
}

function withoutEvidence(check: Check, lacking = 'nothing on this rig can observe it'): Check {
  if (check.outcome !== 'failed') return { ...check, outcome: 'unverified', remarks: [`Unverified: ${lacking}.`] };
  return {
    ...check,
    evidence: 'traffic',
    remarks: [...check.remarks, 'This follows from the traffic alone: the module was not observed.'],
  };
}

/** For matchers whose negation would pass on nonsense too. */
export function refuseNegation(context: Context, matcher: string, instead: string): void {
  if (context.isNot) throw new TypeError(`${matcher} cannot be negated: ${instead}`);
}
