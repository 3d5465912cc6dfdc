/** The record of one attempt to qualify one module, which is `qualification.json`. Fields are only ever added. */
import type { Range } from '../base/limits';
import type { DefectRecord, ModuleRecord, Outcome, Verdict } from '../results/record';
import type { AdapterRecord, Evidence } from '../rig/adapter';

export const QUALIFICATION_FORMAT = 'lcdrig-qualification';
export const QUALIFICATION_VERSION = 1;

export interface QualifiedDefect extends DefectRecord {
  /** Its class in lot acceptance. */
  severity: 'major' | 'minor';
}

export interface QualifiedMeasurement extends Range {
  /** The same from run to run, such as `VL6` or `display current`. */
  name: string;
  unit: string;
  /** Absent when nothing measured it. */
  value?: number;
  outcome: Outcome;
  evidence: Evidence;
}

/** One test of the plan. */
export interface QualifiedCheck {
  name: string;
  outcome: Outcome;
  /** All that it rests on. */
  evidence: Evidence[];
  /** Why it did not simply pass. */
  cause?: string;
}

export interface QualificationRecord {
  format: typeof QUALIFICATION_FORMAT;
  version: number;
  /** Of this attempt, and of no other. */
  id: string;
  serial: string;
  lot: string;
  operator: string;
  /** The rig's name. */
  rig: string;
  /** With `simulated` set, it never counts in a real lot. */
  adapter: AdapterRecord;
  module: ModuleRecord;
  calibration?: { file: string; sha256: string };
  versions: { lcdrig: string; node: string };
  /** The plan with every default filled in, and so the limits that were used. */
  plan: { name: string } & Record<string, unknown>;
  startedAt: string;
  durationMs: number;
  verdict: Verdict;
  /** Why the verdict is `error` or `unverified`. */
  problem?: string;
  defects: QualifiedDefect[];
  measurements: QualifiedMeasurement[];
  checks: QualifiedCheck[];
  /** The farm's job that it was an attempt at. */
  job?: string;
}
