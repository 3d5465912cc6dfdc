import { checkInteger, checkKeys } from '../../framework/base/input/arguments';
import { LIMIT_KEYS } from '../../framework/base/limits';
import { asObscuring } from '../../framework/chips/abilities';
import type { Defect } from '../../framework/compare/defects';
import type { Hindrance } from '../../framework/faults/device';
import { Frame } from '../../framework/glass/frame';
import { HALTED, isOfBus } from '../../framework/qualification/judge';
import { areWithin, PIXEL_KINDS, type PixelCounts } from '../../framework/qualification/pixel-classes';
import { judgeMeasurement, judgeMetered } from '../../framework/results/measurement';
import { judgePicture } from '../../framework/results/picture-check';
import type { Check, DefectsCheck, Outcome } from '../../framework/results/record';
import { worstOutcome } from '../../framework/results/run';
import { cameraLayout, ofDotsAlone, onGlass } from '../../framework/rig/camera-sight';
import type { Trial } from '../../framework/rig/inspection';
import type { Session } from '../../framework/rig/session';
import { withShadow } from '../../framework/rig/visibility';
import { measureOptics, OPTICS_UNITS, type OpticalFigure } from '../../framework/vision/optics';
import { subjectOf } from '../jest/dut';
import { currentRun } from '../jest/host';
import { currentQualification } from '../qualify/context';
import { conclude, refuseNegation, type Context, type Result } from './conclude';
import { inspectByEye } from './operator';
import type { DefectOptions, OpticsLimits } from './types';

const KNOW_THE_CURVE =
  'its tone curve must be known better, so calibrate with a camera whose exposure lcdrig can set, or state its "gamma"';

/** Glass that cannot be seen cannot be found sound. */
function whenObscured({ shadow }: Session, { sight }: Trial, defects: Defect[]): Check | undefined {
  const isExplained = sight.view && defects.length > 0;
  const obscurity = withShadow(sight, shadow).obscurity ?? (isExplained ? asObscuring(shadow)?.obscurity() : undefined);
  if (!obscurity) return undefined;
  const { message, defect }: Hindrance = obscurity;
  const named = defect ? [{ id: defect, message }, ...defects] : [];
  // A qualification must not blame the module for how it was driven.
  const isTraffic = !defect && (currentQualification() || (sight.evidence !== 'emulator' && !sight.view));
  return {
    kind: 'defects',
    title: 'has no defects',
    outcome: 'failed',
    evidence: isTraffic ? 'traffic' : sight.evidence,
    remarks: [message, ...(sight.view ? [] : defects.map((each) => each.message))],
    defects: named,
  };
}

async function inspect(context: Context, session: Session, allow: Partial<PixelCounts>): Promise<Result> {
  const run = currentRun();
  const { info, surface } = session.module;
  const qualification = currentQualification();
  const { defects, trials } = await session.inspect((sight) =>
    qualification?.plan.icons === false ? ofDotsAlone(sight, surface) : sight,
  );
  if (qualification && defects.some(isOfBus)) qualification.halted = HALTED;
  const obscured = trials.length > 0 && whenObscured(session, trials[0], defects);
  if (obscured) return conclude(context, 'toHaveNoDefects', obscured);
  // Off a lattice each element is a part of a digit, or an icon.
  const isOfDots = !!surface.lattice && !defects.some(({ id }) => id.endsWith(`,${info.glass.height}`));
  const isAllowed = defects.length > 0 && isOfDots && areWithin(defects, allow, surface.polarity);
  if (qualification && !isAllowed)
    qualification.defects = [...(qualification.defects ?? []), ...defects.map(({ id }) => id)];
  const spared = new Set(isAllowed ? defects.map(({ id }) => id.split(':')[1]) : []);
  // Only the glass can show a defect of the glass.
  const evidence = trials.at(0)?.sight.evidence ?? 'read-back';
  const sawGlass = evidence === 'camera' || evidence === 'emulator';
  const outcomes: Outcome[] = [isAllowed ? 'marginal' : defects.length > 0 ? 'failed' : 'passed'];
  const pictures: Check[] = [];
  for (const { pattern, sight, judged: dots, comparison } of sawGlass || defects.length > 0 ? trials : []) {
    const judged = isAllowed ? Frame.from(info, (x, y) => !spared.has(`${x},${y}`) && (dots?.get(x, y) ?? true)) : dots;
    const { check } = await judgePicture(
      { expected: comparison.expected, sight, judged, tolerance: 0, advisor: session.shadow.advisor() },
      run.attachments,
    );
    pictures.push({
      ...check,
      title: `shows ${pattern.name}`,
      remarks: check.outcome === 'failed' ? check.remarks.slice(-1) : check.remarks,
    });
    outcomes.push(check.outcome);
  }
  run.checks.push(...pictures);
  const outcome = worstOutcome(outcomes) ?? 'passed';
  const remarks =
    outcome === 'unverified'
      ? [`Unverified: ${trials.at(0)?.comparison.doubt ?? 'the camera is not sure of some pixels'}.`]
      : defects.map(({ message }) => message);
  const isBlind = !sawGlass && (defects.length === 0 || isAllowed);
  const check: DefectsCheck = {
    kind: 'defects',
    title: 'has no defects',
    outcome,
    evidence: isBlind ? 'none' : evidence,
    remarks,
    defects: isAllowed ? defects.map((defect) => ({ ...defect, accepted: true })) : defects,
  };
  const seen = isBlind && outcome !== 'failed' ? await inspectByEye(session, check, trials) : check;
  return conclude(context, 'toHaveNoDefects', seen, { lacking: 'this rig has no camera, so nothing saw the glass' });
}

export function toHaveNoDefects(this: Context, received: unknown, options: DefectOptions = {}): Promise<Result> {
  refuseNegation(this, 'toHaveNoDefects', 'expect it to reject, and name the defect');
  checkKeys('toHaveNoDefects', options, ['allow']);
  const { allow = {} } = options;
  checkKeys('allow', allow, PIXEL_KINDS);
  for (const [kind, count] of Object.entries(allow)) checkInteger(`allow: ${kind}`, count, 0);
  return currentRun().track('toHaveNoDefects', inspect(this, subjectOf('toHaveNoDefects', received).session, allow));
}

async function measure(
  context: Context,
  { connection, display, module, bus }: Session,
  limits: OpticsLimits,
): Promise<Result> {
  const { eye } = connection;
  const optics =
    eye &&
    (await measureOptics(cameraLayout(module.surface), eye.tone, async (picture) => {
      await display.draw(onGlass(picture, module.surface));
      return eye.light().catch((error: unknown) => bus.noteFault(error));
    }));
  const results = (Object.keys(limits) as OpticalFigure[]).map((title) => {
    const [unit, figure] = [OPTICS_UNITS[title], optics?.[title]];
    const check =
      figure && Number.isFinite(figure.value)
        ? judgeMetered(title, unit, { ...figure, advise: () => KNOW_THE_CURVE }, limits[title] ?? {}, 'camera')
        : judgeMeasurement({ title, unit, value: figure?.value, evidence: 'camera' }, limits[title] ?? {});
    const unseen: Check = { ...check, outcome: 'passed', evidence: 'none' };
    return conclude(context, 'toMeasureOptics', optics ? check : unseen, { lacking: 'there is no camera' });
  });
  return results.find(({ pass }) => !pass) ?? results[0];
}

export function toMeasureOptics(this: Context, received: unknown, limits: OpticsLimits): Promise<Result> {
  refuseNegation(this, 'toMeasureOptics', 'give the limits that the values should keep');
  checkKeys('toMeasureOptics', limits, Object.keys(OPTICS_UNITS));
  if (Object.keys(limits).length === 0)
    throw new TypeError('toMeasureOptics needs limits for contrast, uniformity or crosstalk');
  for (const [name, each] of Object.entries(limits)) checkKeys(name, each, LIMIT_KEYS);
  return currentRun().track('toMeasureOptics', measure(this, subjectOf('toMeasureOptics', received).session, limits));
}
