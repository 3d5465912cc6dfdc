import { writeFileSync } from 'node:fs';
import { InputError } from '../../framework/base/errors';
import { writeWhole } from '../../framework/base/input/files';
import { readRig } from '../../framework/rig/rig-file';
import { drawWiring, notesOf, wiresOf } from '../../reports/wiring';
import { DEFAULT_RIG, findRigFile } from '../setup';

export interface WiringOptions {
  rig?: string;
  svg?: string;
}

export function wiring(options: WiringOptions): void {
  const file = options.rig ?? findRigFile();
  if (!file) throw new InputError(`there is no rig file to draw: give --rig, or write ${DEFAULT_RIG}`);
  if (options.svg && !/\.svg$/i.test(options.svg)) throw new InputError(`${options.svg}: the name must end in .svg`);
  const rig = readRig(file);
  for (const { pin, from, to } of wiresOf(rig)) console.log(`pin ${String(pin).padEnd(4)}${from.padEnd(9)}${to}`);
  console.log(['', ...notesOf(rig)].join('\n'));
  if (options.svg) writeWhole(options.svg, (draft) => writeFileSync(draft, drawWiring(rig)));
}
