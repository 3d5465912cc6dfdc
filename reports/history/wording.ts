/** Wording that the terminal and the dashboard share. */
import { capitalised, counted, figure, listed } from '../../framework/base/words';
import type { Drift, Lot, Series, Summary } from './summary';

export const SIMULATED = 'Simulated runs. They say nothing of real modules, and count in no real lot.';

/** Rounded down, so that only a whole is 100 %. */
export function percent(part: number, whole: number): string {
  return whole === 0 ? 'none' : `${(Math.floor((1000 * part) / whole) / 10).toFixed(1)} %`;
}

/** Rounded down, so that a Cpk under its floor never reads as at it. */
export function cpkWords(cpk: number): string {
  return (Math.floor(cpk * 100) / 100).toFixed(2);
}

export function amount(value: number, unit: string): string {
  return `${figure(value)} ${unit}`.trim();
}

export function driftWords({ rig, change, readings }: Drift, { unit }: Series): string {
  return `${change > 0 ? 'up' : 'down'} ${amount(Number(Math.abs(change).toPrecision(2)), unit)} on ${rig} over ${counted(readings, 'reading')}`;
}

/** The reasons that decided a lot. */
export function reasonsOf(lot: Lot): string[] {
  const mixed =
    lot.plans.length > 1 ? [`Its modules did not all get the same checks: the plans were ${listed(lot.plans)}.`] : [];
  const deciding = (['major', 'minor'] as const).filter((severity) => lot[severity].decision === lot.decision);
  if (lot.decision === 'incomplete' && deciding.length > 1 && lot.major.reason === lot.minor.reason)
    return [`${capitalised(lot.major.reason)}.`, ...mixed];
  return [
    ...deciding.map((severity) => `For ${severity} defects at AQL ${lot[severity].aql}, ${lot[severity].reason}.`),
    ...mixed,
  ];
}

export function leftOutNote({ simulated, leftOut, total }: Summary): string | undefined {
  const none = total.runs === 0 ? `There are no ${simulated ? 'simulated' : 'real'} runs to show.` : undefined;
  if (leftOut === 0) return none;
  const note = simulated
    ? `Left out: ${counted(leftOut, 'real run')}, shown without --simulated.`
    : `Left out: ${counted(leftOut, 'simulated run')}, which --simulated shows.`;
  return none ? `${none} ${note}` : note;
}
