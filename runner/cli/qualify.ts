import { existsSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError, isUnusable, messageOf } from '../../framework/base/errors';
import { Settings } from '../../framework/base/input/settings';
import type { Module } from '../../framework/chips/family';
import { findModule } from '../../framework/chips/modules';
import { parseFault } from '../../framework/faults/fault';
import { judgeRun } from '../../framework/qualification/judge';
import { readPlan, type Plan } from '../../framework/qualification/plan';
import type { QualificationRecord } from '../../framework/qualification/record';
import type { RunRecord } from '../../framework/results/record';
import { openHistory } from '../../reports/history/store';
import { describeQualification } from '../../reports/terminal';
import { DEFAULT_HISTORY, DEFAULT_OUT, packageFolder } from '../package';
import { showProgress } from '../progress';
import { clearLatest, folderName, keepAttempt, QUALIFY_STATUS, recordOf } from '../qualify/attempt';
import { runPlan, suiteFiles } from '../qualify/run-plan';
import { chooseSetup, exportSetup, type SetupOptions } from '../setup';

export interface QualifyOptions extends SetupOptions {
  module: string;
  serial: string;
  lot: string;
  plan?: string;
  operator?: string;
  rigName?: string;
  job?: string;
  out?: string;
  history?: string | false;
  json?: boolean;
}

function label(flag: string, text: string): string {
  // eslint-disable-next-line no-control-regex -- a scanner may add a line end, and a terminal would obey the others.
  if (/^[^\x00-\x1f\x7f-\x9f]{1,200}$/.test(text.trim())) return text.trim();
  throw new InputError(`${flag} takes 1 to 200 characters, and no control characters`);
}

function userName(): string {
  try {
    return userInfo().username;
  } catch {
    return 'unknown';
  }
}

/** A fault that the plan cannot see would pass. */
function checkFaults(ids: readonly string[], { info, surface }: Module, plan: Plan): void {
  for (const { kind } of ids.map((id) => parseFault(id, info))) {
    if (kind.endsWith('-after'))
      throw new InputError(
        `the fault ${kind} counts the cycles of one test, so it is for \`lcdrig run\` and not for a plan`,
      );
    const isUnseen =
      (kind === 'excess-current' && !plan.current) ||
      (kind === 'drive-error' && !plan.drive) ||
      (kind === 'weak-contrast' && !surface.lattice);
    if (isUnseen)
      throw new InputError(`the fault ${kind} does not apply: this plan does not measure that on ${info.name}`);
  }
}

/** Only flags choose the emulator here, and never the environment or the lack of a rig. */
function chooseAdapter(options: QualifyOptions): void {
  const { adapter, fault = [] } = options;
  for (const name of ['LCDRIG_FAULTS', 'LCDRIG_CAMERA', 'LCDRIG_OUT']) Reflect.deleteProperty(process.env, name);
  const camera = options.camera ?? (fault.includes('weak-contrast') ? '0' : undefined);
  const isEmulated = adapter === 'emulator' || (adapter !== 'pi' && (fault.length > 0 || camera !== undefined));
  exportSetup({ ...options, adapter: isEmulated ? 'emulator' : 'pi', camera });
}

export async function qualify(options: QualifyOptions): Promise<number> {
  const root = packageFolder(process.cwd()) ?? process.cwd();
  const [lotFolder, serialFolder] = [options.lot, options.serial].map((text) => folderName(text.trim()));
  const out = resolve(options.out ?? join(root, DEFAULT_OUT, 'lots', lotFolder, serialFolder));
  // Before anything can be refused, so that an earlier pass is not left standing.
  if (existsSync(out)) clearLatest(out);
  const [serial, lot] = [label('--serial', options.serial), label('--lot', options.lot)];
  chooseAdapter(options);
  const setup = chooseSetup();
  const isEmulated = setup.adapter.record.name === 'emulator';
  const { module, skip } = setup.place(findModule(Settings.of(options.module, '--module'), '.'));
  if (skip) throw new InputError(`--module is ${module.info.name}, but ${skip}`);
  const plan = readPlan(module, options.plan);
  checkFaults(options.fault ?? [], module, plan);
  const subject = {
    serial,
    lot,
    operator: label('--operator', options.operator ?? userName()),
    rig: label('--rig-name', options.rigName ?? setup.rigName ?? (isEmulated ? 'emulator' : hostname())),
    job: options.job,
    module,
    plan,
    calibrationFile: setup.calibrationFile,
  };
  // Only now is the folder made, which shows that it is usable.
  clearLatest(out);
  showProgress(`Qualifying ${serial}`);
  const history = options.history === false ? undefined : openHistory(options.history ?? join(root, DEFAULT_HISTORY));

  let record: QualificationRecord | undefined;
  let failure: unknown;
  const conclude = (run: RunRecord): void => {
    const judged = judgeRun(
      { ...run, title: `${serial}, lot ${lot}` },
      module.info.name,
      isEmulated || !setup.adapter.lacks('read-back', module),
    );
    record = recordOf(judged, subject);
    let evidence: string | undefined;
    // Each is tried, so that the attempt is kept wherever it can be.
    for (const keep of [
      () => (evidence = keepAttempt(record as QualificationRecord, judged, out)),
      () => history?.add(record as QualificationRecord, evidence),
    ]) {
      try {
        keep();
      } catch (error) {
        failure ??= error;
      }
    }
    history?.close();
  };
  // A rig that is unusable ends the run with an error, and has been recorded by then.
  await runPlan({ module, plan, files: suiteFiles(plan, options.plan), conclude }, root, out).catch(
    (error: unknown) => {
      if (!record) throw isUnusable(error) ? error : new InputError(messageOf(error));
    },
  );
  if (failure || !record) throw failure ?? new InputError('the plan has no suite that can run');

  const certificate = join(out, 'certificate.html');
  console.log(
    options.json
      ? JSON.stringify({ ...record, certificate })
      : `${describeQualification(record)}\nCertificate: ${certificate}`,
  );
  if (record.problem) console.error(`lcdrig: ${record.problem}`);
  return QUALIFY_STATUS[record.verdict];
}
