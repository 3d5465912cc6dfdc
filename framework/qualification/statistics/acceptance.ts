/** Lot acceptance by single sampling. */
import { counted } from '../../base/words';

export interface SamplingRow {
  /** The largest lot that the row is for. */
  upTo: number;
  sample: number;
  /** The most failed modules that the sample may hold. */
  accept: number;
}

export interface SamplingTable {
  aql: number;
  /** By rising `upTo`. */
  rows: readonly SamplingRow[];
}

export type Decision = 'accepted' | 'rejected' | 'incomplete';

export interface Sampling {
  aql: number;
  decision: Decision;
  /** Absent when the lot's size does not give them. */
  sample?: number;
  accept?: number;
  failed: number;
  reason: string;
}

function table(aql: number, ...rows: [upTo: number, sample: number, accept: number][]): SamplingTable {
  return { aql, rows: rows.map(([upTo, sample, accept]) => ({ upTo, sample, accept })) };
}

/** As makers' inspection sheets quote ISO 2859-1 at general level II. The standard itself was not read. */
export const SAMPLING_PRESETS: readonly SamplingTable[] = [
  table(0.65, [280, 20, 0], [1200, 80, 1], [3200, 125, 2], [10000, 200, 3]),
  table(1.5, [90, 8, 0], [280, 32, 1], [500, 50, 2], [1200, 80, 3], [3200, 125, 5], [10000, 200, 7]),
];

/** Modules tested beyond the sample can reject a lot, at the sample's own rate, but never redeem it. */
function rejection(failures: readonly boolean[], { sample, accept }: SamplingRow): string | undefined {
  for (const tested of [Math.min(sample, failures.length), failures.length]) {
    const failed = failures.slice(0, tested).filter(Boolean).length;
    const allowed = Math.max(accept, Math.floor((accept * tested) / sample));
    const among = tested < failures.length ? 'the first ' : '';
    if (failed > allowed) return `${failed} of ${among}${counted(tested, 'module')} failed (limit ${allowed})`;
  }
  return undefined;
}

/** `failures` says of each module, in the order of testing, whether it failed. */
export function judgeSample(failures: readonly boolean[], { aql, rows }: SamplingTable, lotSize?: number): Sampling {
  const tested = failures.length;
  const known = { aql, failed: failures.filter(Boolean).length };
  const undecided = (reason: string): Sampling => ({ ...known, decision: 'incomplete', reason });
  if (lotSize === undefined) {
    const reasons = rows.filter(({ upTo }) => upTo >= tested).map((row) => rejection(failures, row));
    const reason = reasons.every(Boolean) && reasons.at(-1);
    return reason
      ? { ...known, decision: 'rejected', reason: `${reason}, too many for a lot of any size` }
      : undecided("the lot's size is not known: give --lot-size");
  }
  if (tested > lotSize) return undecided(`${counted(tested, 'module')} were tested, but the lot's size is ${lotSize}`);
  const row = rows.find(({ upTo }) => lotSize <= upTo);
  if (!row) return undecided(`the table has no row for a lot of ${lotSize}: add one with --aql`);

  const plan = { ...known, sample: Math.min(row.sample, lotSize), accept: row.accept };
  const reason = rejection(failures, row);
  if (reason) return { ...plan, decision: 'rejected', reason };
  if (tested < plan.sample)
    return {
      ...plan,
      decision: 'incomplete',
      reason: `the sample needs ${counted(plan.sample - tested, 'more module')}`,
    };
  return { ...plan, decision: 'accepted', reason: `${known.failed} of ${counted(tested, 'module')} failed` };
}

export function worstDecision(samplings: readonly Sampling[]): Decision {
  const order = ['rejected', 'incomplete'] as const;
  return order.find((worst) => samplings.some(({ decision }) => decision === worst)) ?? 'accepted';
}
