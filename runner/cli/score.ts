import { basename, resolve } from 'node:path';
import { InputError } from '../../framework/base/errors';
import { quoted, readBytes } from '../../framework/base/input/files';
import { counted } from '../../framework/base/words';
import { compare, countOn, difference } from '../../framework/compare/compare';
import { diagnose } from '../../framework/compare/diagnose';
import type { Frame } from '../../framework/glass/frame';
import { readPicture } from '../../framework/glass/picture';
import { parseColourPng, writePng } from '../../framework/glass/png';
import type { Size } from '../../framework/glass/transformable';
import { noAttachments } from '../../framework/results/attachments';
import { attachComparison } from '../../framework/results/picture-check';
import type { Check, RunRecord } from '../../framework/results/record';
import { completeRun } from '../../framework/results/run';
import { layoutOf } from '../../framework/rig/camera-sight';
import type { SightComparison } from '../../framework/rig/inspection';
import { judgeColourPhoto } from '../../framework/vision/colour/single';
import type { Layout } from '../../framework/vision/layout';
import type { Point } from '../../framework/vision/mapping';
import { readMonoPhoto } from '../../framework/vision/mono/single';
import { decodePhoto, type Photo } from '../../framework/vision/photo';
import type { View } from '../../framework/vision/reading';
import { clearReport, writeReport } from '../../reports/write';
import { VERSION } from '../package';
import { showProgress } from '../progress';

export interface ScoreOptions {
  module: string;
  expect: string;
  corners: string;
  tolerance?: string;
  frame?: string;
  out?: string;
  json?: boolean;
}

interface Score {
  readonly comparison: SightComparison;
  readonly view: View;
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
  const expected = sized((await readPicture(file)) as Frame, layout, file);
  const view = readMonoPhoto(photo, layout, corners);
  const { frame, doubtful } = view;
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
  return {
    comparison: { ...comparison, doubtful: doubtfulPixels > 0 ? doubtful : undefined },
    view,
    doubtfulPixels,
    unprovenPixels,
    remarks,
  };
}

async function scoreColour(photo: Photo, layout: Layout, corners: Point[], file: string): Promise<Score> {
  const expected = sized(await parseColourPng(readBytes(file), file), layout, file);
  const view = judgeColourPhoto(photo, layout, corners, expected);
  const { frame: actual, judged, wrong, remarks } = view;
  const wrongPixels = countOn(wrong);
  const comparison = { expected, actual, judged, judgedPixels: countOn(judged), wrong, wrongPixels };
  return { comparison, view, doubtfulPixels: 0, unprovenPixels: wrongPixels, remarks };
}

async function recordOf(title: string, result: Score, tolerance: number, startedAt: Date): Promise<RunRecord> {
  const { comparison, view, doubtfulPixels, unprovenPixels, remarks } = result;
  const { judgedPixels, wrongPixels } = comparison;
  const attachments = noAttachments();
  const outcome = wrongPixels > tolerance ? 'failed' : unprovenPixels > tolerance ? 'unverified' : 'passed';
  const pictures = await attachComparison(attachments, comparison, { view, passed: false });
  const figures = { judgedPixels, wrongPixels, doubtfulPixels, tolerance, margin: tolerance - unprovenPixels };
  const check: Check = {
    ...pictures,
    kind: 'picture',
    title: 'shows the picture',
    outcome,
    evidence: 'camera',
    remarks,
    score: figures,
  };
  const durationMs = Date.now() - startedAt.getTime();
  return completeRun({
    lcdrig: VERSION,
    title,
    startedAt: startedAt.toISOString(),
    durationMs,
    adapter: { name: 'photograph', simulated: false },
    tests: [{ file: title, ancestors: [], title, outcome, durationMs, messages: [], checks: [check], findings: [] }],
    ...attachments,
  });
}

export async function score(file: string, options: ScoreOptions): Promise<number> {
  const startedAt = new Date();
  if (options.out) clearReport(options.out);
  const [corners, tolerance] = [parseCorners(options.corners), parseTolerance(options.tolerance)];
  const layout = layoutOf(options.module, '.', '--module');
  showProgress(`Reading ${basename(file)}`);
  const photo = await decodePhoto(readBytes(file), file);
  const scoreGlass = layout.kind === 'mono' ? scoreMono : scoreColour;
  const result = await scoreGlass(photo, layout, corners, options.expect);
  const { comparison, doubtfulPixels, unprovenPixels, remarks } = result;
  const { actual: frame, wrongPixels, judgedPixels } = comparison;
  if (tolerance >= judgedPixels)
    throw new InputError(`--tolerance: ${tolerance} of ${judgedPixels} pixels could never fail`);
  const page =
    options.out && writeReport(await recordOf(basename(file), result, tolerance, startedAt), resolve(options.out));
  const pass = unprovenPixels <= tolerance;
  if (options.frame) await writePng(frame, options.frame);
  if (options.json) console.log(JSON.stringify({ version: 1, pass, wrongPixels, doubtfulPixels, remarks }));
  else {
    const tally = `${counted(wrongPixels, 'wrong pixel')}, ${doubtfulPixels.toLocaleString('en-US')} doubtful`;
    const allowed = tolerance > 0 ? `, ${tolerance} allowed` : '';
    console.log(
      [`${pass ? 'Passed' : 'Failed'}: ${tally}${allowed}.`, ...remarks, ...(page ? [`Report: ${page}`] : [])].join(
        '\n',
      ),
    );
  }
  return pass ? 0 : 1;
}
