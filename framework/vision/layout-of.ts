/** Where a module's pixels lie. A photograph needs only the glass, so this also knows chips that have no family. */
import { z } from 'zod';
import { findModule, parseModule } from '../chips/modules';
import { FAMILIES } from '../chips/registry';
import { unknownName } from '../input/nearest';
import { keys, oneOf, Settings } from '../input/settings';
import { cameraLayout } from '../rig/camera-sight';
import { CELL } from './layout';
import type { Layout } from './layout';

const gap = z.number().min(0).max(8);

const CHARACTER_GLASS = keys({
  columns: z.int().min(1).max(80),
  rows: z.int().min(1).max(4),
  split: z.boolean().optional(),
  cellGap: z.tuple([gap, gap]).default([1, 1]),
  polarity: oneOf('dark-on-light', 'light-on-dark').default('dark-on-light'),
});

function characterLayout(settings: Settings): Layout {
  const { columns, rows, cellGap, polarity } = settings.parse(z.object({ glass: CHARACTER_GLASS })).glass;
  return { kind: 'mono', width: columns * CELL.width, height: rows * CELL.height, polarity, cellGap };
}

const GLASS_ONLY = new Map([
  ['hd44780', characterLayout],
  ['msm6222', characterLayout],
]);

/** `value` is a preset's name, a path from `folder`, or a module object. An icon line is no part of a layout. */
export function layoutOf(value: unknown, folder: string, origin: string): Layout {
  const source = findModule(Settings.of(value, origin), folder);
  const { chip } = source.settings.value as { chip?: unknown };
  const name = String(chip).trim().toLowerCase();
  const read = GLASS_ONLY.get(name);
  if (read) return read(source.settings);
  const chips = FAMILIES.flatMap((family) => family.chips);
  if (chip !== undefined && !chips.includes(name)) {
    throw source.settings.error(['chip'], unknownName('chip', String(chip), [...chips, ...GLASS_ONLY.keys()]));
  }
  return cameraLayout(parseModule(source).info);
}
