import { resolve } from 'node:path';
import { noAttachments } from '../../framework/results/attachments';
import { attachComparison } from '../../framework/results/picture-check';
import type { Check, RunRecord } from '../../framework/results/record';
import { completeRun } from '../../framework/results/run';
import type { SightComparison } from '../../framework/rig/inspection';
import type { View } from '../../framework/vision/reading';
import { clearReport, writeReport } from '../../reports/write';
import { VERSION } from '../package';

export interface Score {
  readonly comparison: SightComparison;
  readonly view: View;
  readonly doubtfulPixels: number;
  /** Those that are wrong, doubtful or both. */
  readonly unprovenPixels: number;
  readonly offsetInDoubt: boolean;
  readonly remarks: string[];
}

async function recordOf(title: string, result: Score, tolerance: number, startedAt: Date): Promise<RunRecord> {
  const { comparison, view, doubtfulPixels, unprovenPixels, remarks } = result;
  const { judgedPixels, wrongPixels } = comparison;
  const attachments = noAttachments();
  const outcome = wrongPixels > tolerance ? 'failed' : unprovenPixels > tolerance ? 'unverified' : 'passed';
  const pictures = await attachComparison(attachments, comparison, { view, passed: false });
  const figures = { judgedPixels, wrongPixels, doubtfulPixels, tolerance, margin: tolerance - unprovenPixels };
  const check: Check = {
    ...pictures,
    kind: 'picture',
    title: 'shows the picture',
    outcome,
    evidence: 'camera',
    remarks,
    score: figures,
  };
  const durationMs = Date.now() - startedAt.getTime();
  return completeRun({
    lcdrig: VERSION,
    title,
    startedAt: startedAt.toISOString(),
    durationMs,
    adapter: { name: 'photograph', simulated: false },
    tests: [{ file: title, ancestors: [], title, outcome, durationMs, messages: [], checks: [check], findings: [] }],
    ...attachments,
  });
}

/** Clears the folder at once, so that no older report outlives a refusal. What it returns writes the new one, and gives its page. */
export function openReport(folder: string): (...run: Parameters<typeof recordOf>) => Promise<string> {
  clearReport(folder);
  return async (...run) => writeReport(await recordOf(...run), resolve(folder));
}
