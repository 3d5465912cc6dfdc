/** What `lcdrig calibrate` learns of a camera, and its file. */
import { writeFileSync } from 'node:fs';
import { z } from 'zod';
import { writeWhole } from '../base/input/files';
import { Settings } from '../base/input/settings';
import { COLOUR_SCHEMA, type ColourCalibration } from './colour/learn';
import type { Layout } from './layout';
import { numbers, pair } from './level/stored';
import type { Mapping } from './mapping';
import { MONO_SCHEMA, type MonoCalibration } from './mono/learn';
import { SHAPES_SCHEMA, type ShapeCalibration } from './shapes/stored';
import { KNOTS, type Curve } from './tone';

const FORMAT = 'lcdrig-calibration';
const VERSION = 1;

export interface Calibration {
  /** Of the dots. On a glass with none, of a box round its elements. */
  readonly layout: Layout;
  readonly photo: { readonly width: number; readonly height: number };
  readonly mirrored: boolean;
  readonly mapping: Mapping;
  readonly channel: number;
  /** Where the camera's exposure could be varied. */
  readonly curve?: Curve;
  /** One of these two, by the layout's kind, where the glass has dots. */
  readonly mono?: MonoCalibration;
  readonly colour?: ColourCalibration;
  /** Segments and icons. Without it, an icon line is not read. */
  readonly shapes?: ShapeCalibration;
}

interface CalibrationFile extends Calibration {
  readonly createdAt: string;
  /** The camera's settings, with which alone the levels hold. */
  readonly camera: Record<string, unknown>;
}

const size = { width: z.int().min(1), height: z.int().min(1) };

const SCHEMA = z
  .object({
    format: z.literal(FORMAT),
    version: z.literal(VERSION),
    createdAt: z.string(),
    camera: z.record(z.string(), z.unknown()),
    layout: z.object({
      ...size,
      kind: z.enum(['mono', 'colour']),
      polarity: z.enum(['dark-on-light', 'light-on-dark']),
      cellGap: pair.optional(),
    }),
    photo: z.object(size),
    mirrored: z.boolean(),
    mapping: z.object({
      homography: numbers(9),
      lens: z.object({ k: z.number(), centre: pair, radius: z.number().positive() }).optional(),
    }),
    channel: z.int().min(0).max(2),
    curve: numbers(KNOTS.length).optional(),
    mono: MONO_SCHEMA.optional(),
    colour: COLOUR_SCHEMA.optional(),
    shapes: SHAPES_SCHEMA.optional(),
  })
  .refine((file) => (file[file.layout.kind] ?? file.shapes) !== undefined, 'lacks its levels');

export function readCalibration(file: string): CalibrationFile {
  const settings = Settings.read(file);
  const { version } = (settings.value ?? {}) as { version?: unknown };
  if (typeof version === 'number' && version > VERSION) {
    throw settings.error(
      ['version'],
      `this calibration is of version ${version}, from a later lcdrig: upgrade, or calibrate again`,
    );
  }
  return settings.parse(SCHEMA);
}

/** The old calibration stays until the new one is whole. */
export function writeCalibration(file: string, calibration: CalibrationFile): void {
  const text = `${JSON.stringify({ format: FORMAT, version: VERSION, ...calibration })}\n`;
  writeWhole(file, (draft) => writeFileSync(draft, text));
}
