/** Puts causes first, and says each thing once. */
import type { Finding } from '../../framework/bus/findings';
import type { Cause } from '../../framework/compare/cause';

export interface Folded {
  readonly finding: Finding;
  readonly follows: readonly Finding[];
}

/** Each finding is under the first cause of its chain. One whose cause is not before it stands alone. */
export function folded(findings: readonly Finding[]): Folded[] {
  const groups: { finding: Finding; follows: Finding[] }[] = [];
  for (const finding of findings) {
    const group = groups.find((each) => [each.finding, ...each.follows].some(({ rule }) => rule === finding.causedBy));
    if (group) group.follows.push(finding);
    else groups.push({ finding, follows: [] });
  }
  return groups;
}

/** What is left of some remarks without the sentences of the causes. */
export function besides(remarks: readonly string[], causes: readonly Cause[]): string[] {
  return remarks
    .map((remark) => causes.reduce((rest, { message }) => rest.replace(message, ''), remark).trim())
    .filter((rest, index) => rest && !causes.some(({ message }) => message.includes(remarks[index])));
}
