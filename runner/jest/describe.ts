import { basename, dirname } from 'node:path';
import { isUnusable } from '../../framework/base/errors';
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
import { currentHost } from './host';

function declare(place: () => Placement[], body: (dut: Dut) => void): void {
  const host = currentHost();
  let placements: Placement[];
  try {
    placements = place();
  } catch (error) {
    if (!isUnusable(error)) throw error;
    return host.declareError('the module could not be loaded', error);
  }
  for (const placement of placements) {
    host.describe(placement.module.info.name, { placement }, () => body(createDut(placement)));
  }
}

/**
 * A describe block whose tests each get the module afresh: reset, with noise in its RAM.
 * `module` is a preset's name, the path of a module file from the suite's folder, or such a file's content.
 */
export function describeModule(module: string | ModuleSettings, body: (dut: Dut) => void): void {
  const { file, rig } = currentHost();
  const settings = Settings.of(module, `${basename(file)}, describeModule`);
  declare(() => [rig.place(findModule(settings, dirname(file)))], body);
}

/** `describeModule` for any module of a family: each of its presets on the emulator, and on a rig the one it holds. */
export function describeFamily(name: FamilyName, body: (dut: Dut) => void): void {
  const names = FAMILIES.map((each) => each.name);
  const family = FAMILIES.find((each) => each.name === name);
  if (!family) throw new TypeError(unknownName('family', String(name), names));
  declare(() => currentHost().rig.placeFamily(family), body);
}

/** A describe block for the module that `lcdrig qualify` was given, with its plan. In any other run it is skipped. */
export function describeQualification(body: (dut: Dut, plan: Plan) => void): void {
  const qualification = currentQualification();
  if (!qualification) return currentHost().declareSkipped('for lcdrig qualify');
  declare(
    () => [{ module: qualification.module }],
    (dut) => body(dut, structuredClone(qualification.plan)),
  );
}

/** A describe block whose tests are skipped, with the reason, where the rig lacks something. */
export function needs(need: Need | readonly Need[], body: () => void): void {
  const all = [need].flat();
  for (const each of all) if (!NEEDS.includes(each)) throw new TypeError(unknownName('need', String(each), NEEDS));
  currentHost().describe(`with ${all.join(' and ')}`, { needs: all }, body);
}
