import type { Check } from '../../framework/results/record';
import type { Observation } from '../../framework/rig/adapter';
import { currentRun } from '../jest/host';

export type Context = jest.MatcherContext;
export type Result = jest.CustomMatcherResult;

/** What the rig saw, or else what the traffic implies, which can fail a check but never pass one. */
export function orImplied<T>(seen: Observation<T> | undefined, implied: () => T): Observation<T> {
  return seen ?? { value: implied(), evidence: 'none' };
}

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
  const holds = judged.outcome !== 'failed';
  let check = judged;
  if (negated) {
    const remarks = holds && wording.ifNegated ? [wording.ifNegated] : [];
    check = { ...judged, title: `not: ${judged.title}`, outcome: holds ? 'failed' : 'passed', remarks };
  }
  if (check.evidence === 'none') check = withoutEvidence(check, wording.lacking);
  if (check.evidence === 'read-back' && check.kind === 'picture')
    check = { ...check, remarks: [...check.remarks, READ_BACK] };
  currentRun().checks.push(check);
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
