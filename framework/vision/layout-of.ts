/** Where a module's pixels lie. A photograph needs only the glass, so this also knows chips that have no family. */
import { z } from 'zod';
import { findModule, parseModule } from '../chips/modules';
import { FAMILIES } from '../chips/registry';
import { unknownName } from '../input/nearest';
import { keys, oneOf, Settings } from '../input/settings';
import { CELL } from './layout';
import type { Layout } from './layout';

const gap = z.number().min(0).max(8);
const side = z.int().min(1).max(4096);

const CHARACTER_GLASS = keys({
  columns: z.int().min(1).max(80),
  rows: z.int().min(1).max(4),
  split: z.boolean().optional(),
  cellGap: z.tuple([gap, gap]).default([1, 1]),
  polarity: oneOf('dark-on-light', 'light-on-dark').default('dark-on-light'),
});

const TFT_GLASS = keys({
  width: side,
  height: side,
  dataBits: z.int().min(1).max(24).optional(),
  maxPixelClockMHz: z.number().positive().optional(),
  horizontalTotal: z.int().min(1).optional(),
  verticalTotal: z.int().min(1).optional(),
});

function characterLayout(settings: Settings): Layout {
  const { columns, rows, cellGap, polarity } = settings.parse(z.object({ glass: CHARACTER_GLASS })).glass;
  return { kind: 'mono', width: columns * CELL.width, height: rows * CELL.height, polarity, cellGap };
}

function tftLayout(settings: Settings): Layout {
  const { width, height } = settings.parse(z.object({ glass: TFT_GLASS })).glass;
  return { kind: 'colour', width, height, polarity: 'light-on-dark' };
}

const GLASS_ONLY = new Map([
  ['hd44780', characterLayout],
  ['msm6222', characterLayout],
  ['ssd1961', tftLayout],
  ['ssd1962', tftLayout],
  ['ssd1963', tftLayout],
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
  const { width, height, polarity } = parseModule(source).info.glass;
  return { kind: 'mono', width, height, polarity };
}
