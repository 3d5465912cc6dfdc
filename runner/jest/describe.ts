import { basename, dirname } from 'node:path';
import { isUnusable } from '../../framework/base/errors';
import { checkKeys } from '../../framework/base/input/arguments';
import { unknownName } from '../../framework/base/input/nearest';
import { Settings } from '../../framework/base/input/settings';
import { findModule } from '../../framework/chips/modules';
import type { FamilyName, ModuleSettings } from '../../framework/chips/public-types';
import { FAMILIES } from '../../framework/chips/registry';
import type { Plan } from '../../framework/qualification/plan';
import { NEEDS, type Need } from '../../framework/rig/adapter';
import { currentQualification } from '../qualify/context';
import type { Placement } from '../setup';
import { createDut, type Dut } from './dut';
import { currentHost, type BlockOptions } from './host';

const CLOCKS = ['real', 'module'];

function declare(place: () => Placement[], body: (dut: Dut) => void, options: BlockOptions = {}): void {
  const host = currentHost();
  checkKeys('the options of a block', options, ['keep', 'clock']);
  const { keep = false, clock = 'real' } = options;
  if (typeof keep !== 'boolean') throw new TypeError('keep is true or false');
  if (!CLOCKS.includes(clock)) throw new TypeError(unknownName('clock', String(clock), CLOCKS));
  let placements: Placement[];
  try {
    placements = place();
  } catch (error) {
    if (!isUnusable(error)) throw error;
    return host.declareError('the module could not be loaded', error);
  }
  for (const placement of placements) {
    host.describe(placement.module.info.name, { placement, keep, clock }, () => body(createDut(placement)));
  }
}

/**
 * A describe block whose tests each get the module afresh, unless it is to `keep` one: reset, with noise in its RAM.
 * `module` is a preset's name, the path of a module file from the suite's folder, or such a file's content.
 */
export function describeModule(
  module: string | ModuleSettings,
  body: (dut: Dut) => void,
  options?: BlockOptions,
): void {
  const { file, rig } = currentHost();
  const settings = Settings.of(module, `${basename(file)}, describeModule`);
  declare(() => [rig.place(findModule(settings, dirname(file)))], body, options);
}

/** `describeModule` for any module of a family: each of its presets on the emulator, and on a rig the one it holds. */
export function describeFamily(name: FamilyName, body: (dut: Dut) => void, options?: BlockOptions): void {
  const names = FAMILIES.map((each) => each.name);
  const family = FAMILIES.find((each) => each.name === name);
  if (!family) throw new TypeError(unknownName('family', String(name), names));
  declare(() => currentHost().rig.placeFamily(family), body, options);
}

/** A describe block for the module that `lcdrig qualify` was given, with its plan. In any other run it is skipped. */
export function describeQualification(body: (dut: Dut, plan: Plan) => void, options?: BlockOptions): void {
  const qualification = currentQualification();
  if (!qualification) return currentHost().declareSkipped('for lcdrig qualify');
  declare(
    () => [{ module: qualification.module }],
    (dut) => body(dut, structuredClone(qualification.plan)),
    options,
  );
}

/** A describe block whose tests are skipped, with the reason, where the rig lacks something. */
export function needs(need: Need | readonly Need[], body: () => void): void {
  const all = [need].flat();
  for (const each of all) if (!NEEDS.includes(each)) throw new TypeError(unknownName('need', String(each), NEEDS));
  currentHost().describe(`with ${all.join(' and ')}`, { needs: all }, body);
}
