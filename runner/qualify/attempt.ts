/** One attempt at one module: its record, and the files that keep it. */
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Module } from '../../framework/chips/family';
import { defectsOf, measurementsOf, NO_SIGN } from '../../framework/qualification/judge';
import type { Plan } from '../../framework/qualification/plan';
import { planHash } from '../../framework/qualification/plan-hash';
import {
  QUALIFICATION_FORMAT,
  QUALIFICATION_VERSION,
  type QualificationRecord,
} from '../../framework/qualification/record';
import { noAttachments } from '../../framework/results/attachments';
import type { RunRecord, Verdict } from '../../framework/results/record';
import { completeRun, moduleRecord } from '../../framework/results/run';
import type { AdapterRecord } from '../../framework/rig/adapter';
import { renderCertificate } from '../../reports/certificate';
import { causeOf, evidenceOf } from '../../reports/vocabulary';
import { clearReport, writeFiles, writeReport } from '../../reports/write';
import { VERSION } from '../package';

type Labels = 'serial' | 'lot' | 'operator' | 'rig' | 'job' | 'knownGood' | 'distinct' | 'earlier' | 'meters';

interface Subject extends Pick<QualificationRecord, Labels> {
  readonly module: Module;
  readonly plan: Plan;
  readonly calibrationFile?: string;
}

/** What is unverified is no pass, and is for the rig to mend. */
export const QUALIFY_STATUS: Record<Verdict, number> = { pass: 0, marginal: 0, fail: 1, unverified: 2, error: 2 };

function problemOf({ verdict, problem, tests }: RunRecord): string | undefined {
  if (verdict !== 'error' && verdict !== 'unverified') return undefined;
  const test = tests.find(({ outcome }) => outcome === verdict);
  return problem ?? (test ? `${test.title}: ${causeOf(test)}` : 'No check of the plan observed the module.');
}

export function recordOf(
  run: RunRecord,
  { module, plan, calibrationFile: file, ...labels }: Subject,
  isSeatInDoubt = false,
): QualificationRecord {
  const sha256 = file && existsSync(file) && createHash('sha256').update(readFileSync(file)).digest('hex');
  return {
    format: QUALIFICATION_FORMAT,
    version: QUALIFICATION_VERSION,
    id: randomUUID(),
    ...labels,
    adapter: run.adapter,
    module: moduleRecord(module.info),
    calibration: sha256 ? { file, sha256 } : undefined,
    versions: { lcdrig: VERSION, node: process.versions.node },
    plan: { ...plan },
    planSha256: planHash(plan),
    startedAt: run.startedAt,
    durationMs: run.durationMs,
    verdict: run.verdict,
    problem: problemOf(run),
    seatInDoubt: run.verdict === 'error' ? isSeatInDoubt || run.problem === NO_SIGN : undefined,
    defects: defectsOf(run),
    measurements: measurementsOf(run),
    checks: run.tests.map((test) => ({
      name: test.title,
      outcome: test.outcome,
      evidence: evidenceOf([test]),
      cause: causeOf(test),
    })),
  };
}

/** A name that is safe in a path, and that no other text has. */
function folderName(text: string): string {
  if (/^[A-Za-z0-9][\w-]{0,59}$/.test(text)) return text;
  return `${text.replace(/[^\w-]+/g, '_').slice(0, 40)}~${createHash('sha256').update(text).digest('hex').slice(0, 10)}`;
}

export function folderOf(root: string, lot: string, serial: string): string {
  return join(root, folderName(lot), folderName(serial));
}

/** Stands in for the record of an attempt that left none. */
export function unfinishedRecord(subject: Subject, adapter: AdapterRecord, problem: string): QualificationRecord {
  const run = { lcdrig: VERSION, title: subject.serial, startedAt: new Date().toISOString(), durationMs: 0 };
  return recordOf(completeRun({ ...run, problem, adapter, tests: [], ...noAttachments() }), subject);
}

const FILES = ['qualification.json', 'certificate.html'] as const;

/** So that an earlier attempt's verdict cannot be taken for this one's. Its own folder stays. */
export function clearLatest(out: string): void {
  clearReport(out, FILES);
}

/** Each attempt has a folder of its own, which this gives. `out` also gets a copy of the latest. */
export function keepAttempt(record: QualificationRecord, run: RunRecord, out: string): string {
  const own = join(out, 'attempts', `${record.startedAt.replace(/[-:]|\..*/g, '')}-${record.id.slice(0, 8)}`);
  for (const folder of [own, out]) {
    writeReport(run, folder);
    writeFiles(folder, { [FILES[1]]: renderCertificate(record), [FILES[0]]: `${JSON.stringify(record, null, 2)}\n` });
  }
  return own;
}
