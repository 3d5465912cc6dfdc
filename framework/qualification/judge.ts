/** From a run of a plan to a verdict on the module. It is stricter than a run's own. */
import { placeOf } from '../compare/defect-places';
import { surfaceOf } from '../glass/surface';
import type { Check, DefectRecord, MeasurementCheck, RunRecord, TestRecord } from '../results/record';
import { completeRun } from '../results/run';
import type { Evidence } from '../rig/adapter';
import { pixelKindOf } from './pixel-classes';
import type { QualifiedDefect, QualifiedMeasurement } from './record';

/** Why the rest of a plan is skipped. */
export const HALTED = 'the bus is faulty, so nothing more can be told';
export const STOPPED = 'the plan stops at its first major defect';

export const NO_SIGN =
  'The module shows no sign of life, and this wiring cannot tell a dead one from a loose cable. Seat it again, or try a good one.';

/** The default suite's test that no rig can run. The certificate says when it was not measured. */
const ACCESS_TEST = 'the access current is within its limit';

const BLIND: readonly Evidence[] = ['traffic', 'none'];

/** A fault of the bus garbles everything after it, which would give defects that are not there. */
export function isOfBus({ id }: DefectRecord): boolean {
  return /^(stuck-data-line|(crossed|reversed)-data-lines|no-module|wrong-answers)/.test(id);
}

function failedCheck({ checks }: TestRecord): Check | undefined {
  return checks.findLast(({ outcome }) => outcome === 'failed');
}

function strictly(test: TestRecord, isEmulated: boolean): TestRecord {
  const { outcome, reason = 'the test was skipped', messages, attempts = 1 } = test;
  if (outcome === 'skipped') {
    const isExcused =
      reason === HALTED || reason === STOPPED || reason.startsWith(isEmulated ? 'needs ' : 'needs emulator');
    return isExcused ? test : { ...test, outcome: 'unverified', reason: `Unverified: ${reason}.` };
  }
  if (outcome !== 'failed' && outcome !== 'error' && failedCheck(test))
    return strictly({ ...test, outcome: 'failed' }, isEmulated);
  if (outcome === 'passed' && attempts > 1) return { ...test, outcome: 'marginal', reason: 'It passed on a retry.' };
  if (outcome !== 'failed') return test;
  // A test that threw or timed out, or whose own traffic is wrong, says nothing of the module.
  const isAssertion = messages.every(
    (message) => /^(Error: )?expect\(/.test(message) && !message.includes('was not written'),
  );
  const check = failedCheck(test);
  const hasNoValue = check?.kind === 'measurement' && check.evidence === 'supplied' && check.value === undefined;
  return isAssertion && check?.evidence !== 'traffic' && !hasNoValue ? test : { ...test, outcome: 'error' };
}

/** Without the tests that are for other modules, unless their suite has nothing for this one. */
function testsFor(moduleName: string, { tests, adapter }: RunRecord): TestRecord[] {
  const isForAnother = ({ outcome, reason }: TestRecord): boolean =>
    outcome === 'skipped' && reason === `the rig holds ${moduleName}`;
  const isUnfit = (test: TestRecord): boolean =>
    isForAnother(test) || (adapter.name !== 'emulator' && test.reason?.startsWith('needs emulator') === true);
  const served = new Set(tests.filter((test) => test.module && !isUnfit(test)).map(({ file }) => file));
  return tests.flatMap((test): TestRecord[] => {
    if (served.has(test.file) || !isUnfit(test)) return isForAnother(test) ? [] : [test];
    const cause = isForAnother(test) ? `it is for ${test.module?.name}, and ${test.reason}` : `it ${test.reason}`;
    return [{ ...test, outcome: 'unverified', reason: `Unverified: the suite ${test.file} never ran: ${cause}.` }];
  });
}

/**
 * The run with each outcome as a qualification counts it, and without the tests that are for other modules. `isKnownThere`
 * says that the module is emulated, or has answered on its bus.
 */
export function judgeRun(run: RunRecord, moduleName: string, isKnownThere: boolean): RunRecord {
  const { format: _format, version: _version, verdict: _verdict, counts: _counts, ...rest } = run;
  const tests = testsFor(moduleName, run)
    .filter(({ title, reason }) => title !== ACCESS_TEST || !reason?.startsWith('needs emulator'))
    .map((test) => strictly(test, run.adapter.name === 'emulator'));
  const judged = completeRun({ ...rest, tests });
  if (!isKnownThere && defectsOf(judged).some(({ id }) => id === 'no-picture' || id === 'no-current'))
    return completeRun({ ...rest, tests, problem: NO_SIGN });
  const wasObserved = tests.some(({ checks }) => checks.some(({ evidence }) => !BLIND.includes(evidence)));
  return wasObserved || !['pass', 'marginal'].includes(judged.verdict) ? judged : { ...judged, verdict: 'unverified' };
}

function defectOfMeasurement({ title, remarks, value = Infinity, min = -Infinity }: MeasurementCheck): DefectRecord {
  const known = [
    [/^(display|access|standby|sleep) current$/, value < min ? 'no-current' : 'excess-current'],
    [/^VL6/, 'drive-voltage'],
    [/^contrast$/, 'weak-contrast'],
  ] as const;
  return { id: known.find(([name]) => name.test(title))?.[1] ?? `out-of-limits:${title}`, message: remarks[0] };
}

export function defectsOf({ tests, verdict }: Pick<RunRecord, 'tests' | 'verdict'>): QualifiedDefect[] {
  // With a broken rig, even the failures cannot be trusted.
  if (verdict === 'error') return [];
  const inspected = tests.flatMap(({ checks, outcome }) =>
    checks.flatMap((check) => (check.kind === 'defects' && check.outcome === outcome ? check.defects : [])),
  );
  const module = tests.find((test) => test.module)?.module;
  // Later pictures are judged without the places of defects. One that has no place spoils them all.
  const isExplained = inspected.some(({ id }) => module && !placeOf(id, module) && !/^(cluster|dim-area):/.test(id));
  const others = tests
    .filter(({ outcome }) => outcome === 'failed')
    .flatMap((test): DefectRecord[] => {
      const check = failedCheck(test);
      if (check?.kind === 'measurement')
        return test.checks.flatMap((each) =>
          each.kind === 'measurement' && each.outcome === 'failed' ? defectOfMeasurement(each) : [],
        );
      if (check?.kind === 'defects' && check.defects.length > 0) return [];
      if (isExplained && (check?.kind === 'picture' || check?.kind === 'defects')) return [];
      if (check?.kind === 'picture' && check.defects) return check.defects;
      return [{ id: `failed-test:${test.title}`, message: check?.remarks[0] ?? test.messages[0].split('\n')[0] }];
    });
  const { polarity = '', lattice } = module ? surfaceOf(module) : {};
  const all = [...inspected, ...others].filter(({ id }) => !id.startsWith('cluster:'));
  return all
    .filter(({ id }, i) => all.findIndex((other) => other.id === id) === i)
    .map((defect) => ({ ...defect, severity: lattice && pixelKindOf(defect, polarity) ? 'minor' : 'major' }));
}

/** A plan may stop at such a test. To stop at a minor defect could hide a major one. */
export function showsMajorDefect(test: TestRecord): boolean {
  const tests = [strictly(test, false)];
  return (
    tests[0].outcome === 'failed' && defectsOf({ tests, verdict: 'fail' }).some(({ severity }) => severity === 'major')
  );
}

export function measurementsOf({ tests }: RunRecord): QualifiedMeasurement[] {
  return tests
    .flatMap(({ checks }) => checks.filter((check) => check.kind === 'measurement'))
    .map(({ title, unit, value, uncertainty, min, max, outcome, evidence }) => ({
      name: title,
      unit,
      value,
      uncertainty,
      min,
      max,
      outcome,
      evidence,
    }));
}
