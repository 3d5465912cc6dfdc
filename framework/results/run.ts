import type { ModuleInfo } from '../chips/family';
import {
  OUTCOMES,
  RECORD_FORMAT,
  RECORD_VERSION,
  type ModuleRecord,
  type Outcome,
  type RunRecord,
  type Verdict,
} from './record';

/** Worst first. */
export const VERDICTS = ['error', 'fail', 'unverified', 'marginal', 'pass'] as const;

export function worstOutcome(outcomes: readonly Outcome[]): Outcome | undefined {
  return OUTCOMES.find((outcome) => outcomes.includes(outcome));
}

function verdictOf(counts: Record<Outcome, number>, problem: string | undefined): Verdict {
  // With a broken rig or input, even the failures cannot be trusted.
  if (problem || counts.error > 0) return 'error';
  if (counts.failed > 0) return 'fail';
  if (counts.unverified > 0 || counts.passed + counts.marginal === 0) return 'unverified';
  return counts.marginal > 0 ? 'marginal' : 'pass';
}

export function completeRun(run: Omit<RunRecord, 'format' | 'version' | 'verdict' | 'counts'>): RunRecord {
  const counts = Object.fromEntries(OUTCOMES.map((outcome) => [outcome, 0])) as Record<Outcome, number>;
  for (const test of run.tests) counts[test.outcome] += 1;
  return { format: RECORD_FORMAT, version: RECORD_VERSION, verdict: verdictOf(counts, run.problem), counts, ...run };
}

export function moduleRecord(info: ModuleInfo): ModuleRecord {
  const { name, chip, bus, width, height, glass, icons, segments, cells } = info;
  const shape = { width, height, polarity: glass.polarity, icons: icons || undefined, segments, cells };
  return { name, chip, bus: bus.kind, ...shape };
}
