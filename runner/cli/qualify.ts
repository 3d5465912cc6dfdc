import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, isUnusable, messageOf } from '../../framework/base/errors';
import { listed } from '../../framework/base/words';
import { judgeRun } from '../../framework/qualification/judge';
import { cleanLabel } from '../../framework/qualification/labels';
import type { QualificationRecord } from '../../framework/qualification/record';
import type { RunRecord } from '../../framework/results/record';
import { listMeters } from '../../framework/rig/meter-settings';
import { countedRuns } from '../../reports/history/counted';
import { isJudged } from '../../reports/history/groups';
import { openHistory, type History } from '../../reports/history/store';
import { describeQualification } from '../../reports/terminal';
import { DEFAULT_HISTORY, DEFAULT_OUT, inProject } from '../package';
import { showProgress } from '../progress';
import { clearLatest, folderOf, keepAttempt, QUALIFY_STATUS, recordOf } from '../qualify/attempt';
import { openBench, type BenchOptions } from '../qualify/bench';
import type { Qualification } from '../qualify/context';
import { placeInLot } from '../qualify/place-in-lot';
import { runPlan, suiteFiles } from '../qualify/run-plan';
import { rigBehind } from '../real-rig';
import { stationLink } from '../station/link';

export interface QualifyOptions extends BenchOptions {
  serial: string;
  lot: string;
  knownGood?: boolean;
  distinct?: boolean;
  job?: string;
  out?: string;
  history?: string | false;
  json?: boolean;
  /** A station has started it, and listens. */
  atStation?: boolean;
}

/** What the attempt has done to its lot. */
function consequences(history: History, record: QualificationRecord): string[] {
  const runs = countedRuns(history.runs(record.adapter.simulated, record.lot));
  const dead = runs.filter(({ settledBy }) => settledBy === record.id).map(({ serial }) => serial);
  const before = runs.findLast((run) => run.id !== record.id && isJudged(run));
  const isMixed = before && !record.knownGood && before.planSha256 !== record.planSha256;
  return [
    ...(dead.length > 0 ? [`the seat is sound, so these are dead, which is a major failure: ${listed(dead)}`] : []),
    ...(isMixed ? ["warning: the lot's last module had another plan or type, and a mixed lot is not accepted"] : []),
    ...(record.seatInDoubt && !record.knownGood
      ? ['if it does the same when seated again, qualify a good module with --known-good to settle it']
      : []),
  ];
}

/** A label that is refused has a folder all the same, in which no earlier pass may be left standing. */
function outFor({ out, lot, serial }: QualifyOptions): string {
  const clean = (text: string): string => {
    try {
      return cleanLabel('', text);
    } catch {
      return text.trim();
    }
  };
  return resolve(out ?? folderOf(inProject(DEFAULT_OUT, 'lots'), clean(lot), clean(serial)));
}

export async function qualify(options: QualifyOptions): Promise<number> {
  const out = outFor(options);
  // Before anything can be refused, so that an earlier pass is not left standing.
  if (existsSync(out)) clearLatest(out);
  for (const key of ['serial', 'lot'] as const) cleanLabel(`--${key}`, options[key]);
  const { setup, ...bench } = openBench(options);
  const { module, plan } = bench;
  if (options.module === undefined && !options.atStation && setup.adapter.record.name === 'emulator')
    throw new InputError('the emulator needs --module');
  const { adapter, calibrationFile } = setup;
  const history = options.history === false ? undefined : openHistory(options.history ?? inProject(DEFAULT_HISTORY));
  const place = placeInLot(options, plan, adapter.record.simulated, history);
  const meters = listMeters(rigBehind(adapter)?.meters ?? {}).map(([reading, { chip, tolerancePercent }]) => ({
    ...{ reading, chip, tolerancePercent },
  }));
  const subject = { ...place, ...bench, job: options.job, calibrationFile, ...(meters.length > 0 && { meters }) };
  // Only now is the folder made, which shows that it is usable.
  clearLatest(out);
  showProgress(`Qualifying ${place.serial}`);

  let record: QualificationRecord | undefined;
  let failure: unknown;
  let remarks: string[] = [];
  const conclude = (run: RunRecord): void => {
    const judged = judgeRun(
      { ...run, title: `${place.serial}, lot ${place.lot}` },
      module.info.name,
      adapter.record.name === 'emulator' || !adapter.lacks('read-back', module),
    );
    const made = (record = recordOf(judged, subject, qualification.isSeatInDoubt));
    let evidence: string | undefined;
    // Each is tried, so that the attempt is kept wherever it can be.
    for (const keep of [
      () => (evidence = keepAttempt(made, judged, out)),
      () => history?.addLatest(made, evidence),
      () => (remarks = history ? consequences(history, made) : []),
    ]) {
      try {
        keep();
      } catch (error) {
        failure ??= error;
      }
    }
    history?.close();
  };
  const station = options.atStation ? stationLink() : undefined;
  const qualification: Qualification = { module, plan, files: suiteFiles(plan, options.plan), conclude, station };
  station?.tell({ kind: 'began', serial: place.serial });
  // A rig that is unusable ends the run with an error, and has been recorded by then.
  await runPlan(qualification, inProject(), out).catch((error: unknown) => {
    if (!record) throw isUnusable(error) ? error : new InputError(messageOf(error));
  });
  if (failure || !record) throw failure ?? new InputError('the plan has no suite that can run');

  const certificate = join(out, 'certificate.html');
  console.log(
    options.json
      ? JSON.stringify({ ...record, certificate })
      : `${describeQualification(record)}\nCertificate: ${certificate}`,
  );
  for (const line of [record.problem ?? [], remarks].flat()) console.error(`lcdrig: ${line}`);
  return QUALIFY_STATUS[record.verdict];
}
