import { compare, countOn, difference } from '../../framework/compare/compare';
import { diagnose } from '../../framework/compare/diagnose';
import { InputError } from '../../framework/errors';
import type { ColourFrame } from '../../framework/glass/colour-frame';
import type { Frame, Size } from '../../framework/glass/frame';
import { readPicture } from '../../framework/glass/picture';
import { parseColourPng, writePng } from '../../framework/glass/png';
import { quoted, readBytes } from '../../framework/input/files';
import type { Layout } from '../../framework/vision/layout';
import { layoutOf } from '../../framework/vision/layout-of';
import type { Point } from '../../framework/vision/mapping';
import { decodePhoto } from '../../framework/vision/photo';
import type { Photo } from '../../framework/vision/photo';
import { judgeColourPhoto } from '../../framework/vision/single/colour';
import { readMonoPhoto } from '../../framework/vision/single/mono';
import { counted } from '../../framework/words';

export interface ScoreOptions {
  module: string;
  expect: string;
  corners: string;
  tolerance?: string;
  frame?: string;
  json?: boolean;
}

interface Score {
  readonly frame: Frame | ColourFrame;
  readonly wrongPixels: number;
  readonly doubtfulPixels: number;
  /** Those that are wrong, doubtful or both. */
  readonly unprovenPixels: number;
  readonly remarks: string[];
}

function parseCorners(text: string): Point[] {
  const parts = text.trim().split(/\s*,\s*|\s+/);
  const stray = parts.find((part) => part === '' || !Number.isFinite(Number(part)));
  if (stray !== undefined) throw new InputError(`--corners: ${quoted(stray)} is not a number`);
  if (parts.length !== 8)
    throw new InputError(`--corners: give 8 numbers, x and y of each corner, not ${parts.length}`);
  return [0, 2, 4, 6].map((at) => [Number(parts[at]), Number(parts[at + 1])]);
}

function parseTolerance(text = '0'): number {
  if (!/^\d+$/.test(text)) throw new InputError(`--tolerance: must be a whole number of pixels, not ${quoted(text)}`);
  return Number(text);
}

function sized<Picture extends Size>(picture: Picture, { width, height }: Layout, file: string): Picture {
  if (picture.width === width && picture.height === height) return picture;
  throw new InputError(`${file}: the picture is ${picture.width}x${picture.height}, but must be ${width}x${height}`);
}

async function scoreMono(photo: Photo, layout: Layout, corners: Point[], file: string): Promise<Score> {
  const expected = sized(await readPicture(file), layout, file);
  const { frame, doubtful } = readMonoPhoto(photo, layout, corners);
  const comparison = compare(expected, frame);
  const doubtfulPixels = countOn(doubtful);
  const unprovenPixels = difference(comparison).pixels.reduce((sum, wrong, i) => sum + (wrong | doubtful.pixels[i]), 0);
  const remarks =
    doubtfulPixels === frame.pixels.length
      ? ['The glass is of one shade, and the photograph does not show whether that is blank or driven.']
      : diagnose(comparison);
  if (doubtfulPixels > 0) {
    const first = doubtful.pixels.indexOf(1);
    const place = `${first % layout.width},${Math.floor(first / layout.width)}`;
    remarks.push(`${counted(doubtfulPixels, 'pixel')} could not be read with confidence, the first at ${place}.`);
  }
  return { frame, wrongPixels: comparison.wrongPixels, doubtfulPixels, unprovenPixels, remarks };
}

async function scoreColour(photo: Photo, layout: Layout, corners: Point[], file: string): Promise<Score> {
  const expected = sized(await parseColourPng(readBytes(file), file), layout, file);
  const { frame, wrong, remarks } = judgeColourPhoto(photo, layout, corners, expected);
  const wrongPixels = countOn(wrong);
  return { frame, wrongPixels, doubtfulPixels: 0, unprovenPixels: wrongPixels, remarks };
}

export async function score(file: string, options: ScoreOptions): Promise<number> {
  const [corners, tolerance] = [parseCorners(options.corners), parseTolerance(options.tolerance)];
  const layout = layoutOf(options.module, '.', '--module');
  const photo = await decodePhoto(readBytes(file), file);
  const scoreGlass = layout.kind === 'mono' ? scoreMono : scoreColour;
  const { frame, wrongPixels, doubtfulPixels, unprovenPixels, remarks } = await scoreGlass(
    photo,
    layout,
    corners,
    options.expect,
  );
  const pass = unprovenPixels <= tolerance;
  if (options.frame) await writePng(frame, options.frame);
  if (options.json) console.log(JSON.stringify({ version: 1, pass, wrongPixels, doubtfulPixels, remarks }));
  else {
    const tally = `${counted(wrongPixels, 'wrong pixel')}, ${doubtfulPixels.toLocaleString('en-US')} doubtful`;
    const allowed = tolerance > 0 ? `, ${tolerance} allowed` : '';
    console.log([`${pass ? 'Passed' : 'Failed'}: ${tally}${allowed}.`, ...remarks].join('\n'));
  }
  return pass ? 0 : 1;
}
