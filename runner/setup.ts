/** Which adapter a run uses. The command line, the reporter and every worker work it out from the same variables. */
import { EmulatorAdapter } from '../adapters/emulator';
import type { Family, Module } from '../framework/chips/family';
import { loadModule, parseModule } from '../framework/chips/modules';
import type { ModuleSource } from '../framework/chips/modules';
import { InputError } from '../framework/errors';
import { unknownName } from '../framework/input/nearest';
import type { Adapter } from '../framework/rig/adapter';

export const ADAPTERS = ['auto', 'emulator'];

/** The module that a block's tests get, and why they are skipped if they are. */
export interface Placement {
  readonly module: Module;
  readonly skip?: string;
}

export interface Setup {
  readonly adapter: Adapter;
  place(wanted: ModuleSource): Placement;
  placeFamily(family: Family): Placement[];
}

export function chooseSetup(): Setup {
  const name = process.env.LCDRIG_ADAPTER || 'auto';
  if (!ADAPTERS.includes(name)) throw new InputError(`LCDRIG_ADAPTER: ${unknownName('adapter', name, ADAPTERS)}`);
  return {
    adapter: new EmulatorAdapter(),
    place: (wanted) => ({ module: parseModule(wanted) }),
    placeFamily: ({ presets }) => Object.keys(presets).map((preset) => ({ module: loadModule(preset, '.', preset) })),
  };
}
