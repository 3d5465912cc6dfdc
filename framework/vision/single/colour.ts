/** Judges a colour glass from one photograph, by the regions of the expected picture. */
import { InputError } from '../../errors';
import { ColourFrame } from '../../glass/colour-frame';
import { Frame } from '../../glass/frame';
import { rgbBytes } from '../../glass/png';
import { counted } from '../../words';
import type { Layout } from '../layout';
import type { Point } from '../mapping';
import type { Photo } from '../photo';
import type { ColourJudgement, View } from '../reading';
import { hasDetail, softened, WINDOW } from './colour-detail';
import { colourError, fitResponse } from './colour-response';
import type { Patch, Response } from './colour-response';
import { dot } from './numbers';
import { boxSampler, LUMA, place } from './placement';
import type { Rgb } from './placement';

const CELL = 4;
/** In levels of 255: a cell is flat when the expected picture varies less than this in and around it. */
const FLAT = 24;
const LEAST_FLAT_SHARE = 0.25;
/** As a share of the range from black to white. */
const MOST_ERROR = 0.17;
const MOST_REMARKS = 4;

interface Cell extends Patch {
  readonly x: number;
  readonly y: number;
}

const colourAt = (colours: ArrayLike<number>, i: number): Rgb => [colours[i * 3], colours[i * 3 + 1], colours[i * 3 + 2]];
const packed = (colour: Rgb): number => colour.reduce((sum, level) => sum * 256 + Math.round(level), 0);
const named = (colour: Rgb): string => `#${packed(colour).toString(16).padStart(6, '0')}`;
const centred = (at: number, length: number): number => (2 * at) / length - 1;

function sampleGlass(view: View): Float32Array {
  const { width, height } = view.layout;
  const sample = boxSampler(view, 1, 1);
  const seen = new Float32Array(width * height * 3);
  for (let i = 0; i < width * height; i++) seen.set(sample((i % width) + 0.5, Math.floor(i / width) + 0.5), i * 3);
  return seen;
}

/** The cells that lie at least `slack` pixels from any edge, the glass's own included. */
function flatCells({ width, height }: Layout, wanted: Uint8Array, seen: Float32Array, slack: number): Cell[] {
  const cells: Cell[] = [];
  for (let y = slack; y + CELL + slack <= height; y += CELL) {
    for (let x = slack; x + CELL + slack <= width; x += CELL) {
      const expected = colourAt(wanted, (y + CELL / 2) * width + x + CELL / 2);
      const mean: Rgb = [0, 0, 0];
      let isFlat = true;
      for (let dy = -slack; isFlat && dy < CELL + slack; dy++) {
        for (let dx = -slack; dx < CELL + slack; dx++) {
          const at = ((y + dy) * width + x + dx) * 3;
          for (let c = 0; c < 3; c++) {
            if (Math.abs(wanted[at + c] - expected[c]) > FLAT) isFlat = false;
            if (dx >= 0 && dx < CELL && dy >= 0 && dy < CELL) mean[c] += seen[at + c] / CELL ** 2;
          }
        }
      }
      if (isFlat) cells.push({ x, y, u: centred(x, width), v: centred(y, height), expected, seen: mean });
    }
  }
  return cells;
}

function predict({ width, height }: Layout, wanted: Uint8Array, response: Response): Float32Array {
  const predicted = new Float32Array(wanted.length);
  for (let i = 0; i < width * height; i++) {
    predicted.set(response(colourAt(wanted, i), centred(i % width, width), centred(i / width, height)), i * 3);
  }
  return predicted;
}

function extentOf(squares: readonly { x: number; y: number }[], side: number, { width, height }: Layout): string {
  const along = (key: 'x' | 'y', length: number): string => {
    const sorted = squares.map((square) => square[key]).sort((a, b) => a - b);
    return `${sorted[0]} to ${Math.min(sorted[sorted.length - 1] + side, length) - 1}`;
  };
  return `columns ${along('x', width)}, rows ${along('y', height)}`;
}

function describeCells(layout: Layout, cells: readonly Cell[]): string[] {
  const groups = new Map<number, Cell[]>();
  for (const cell of cells) {
    const key = packed(cell.expected) & 0xc0c0c0;
    if (!groups.get(key)?.push(cell)) groups.set(key, [cell]);
  }
  const largest = [...groups.values()].sort((a, b) => b.length - a.length);
  const remarks = largest.slice(0, MOST_REMARKS).map((group) => {
    const { expected, seen } = group[group.length >> 1];
    const pixels = counted(group.length * CELL ** 2, 'pixel');
    return `${pixels} in ${extentOf(group, CELL, layout)} should be ${named(expected)}, but look ${named(seen)}.`;
  });
  const rest = largest.length - MOST_REMARKS;
  return rest > 0 ? [...remarks, `So it is with ${counted(rest, 'more colour')}.`] : remarks;
}

function fill(frame: Frame, squares: readonly { x: number; y: number }[], side: number): void {
  const { width, height, pixels } = frame;
  for (const { x, y } of squares) {
    for (let row = y; row < Math.min(y + side, height); row++) {
      pixels.fill(1, row * width + x, row * width + Math.min(x + side, width));
    }
  }
}

export function judgeColourPhoto(photo: Photo, layout: Layout, corners: readonly Point[], expected: ColourFrame): ColourJudgement {
  const { width, height } = layout;
  const view = place(photo, layout, corners);
  const [seen, wanted] = [sampleGlass(view), rgbBytes(expected)];
  // Bleed, the lens and the corners' own error all grow with the glass.
  const slack = Math.max(3, Math.round(Math.max(width, height) / 120));
  const cells = flatCells(layout, wanted, seen, slack);
  const share = (cells.length * CELL ** 2) / (width * height);
  if (share < LEAST_FLAT_SHARE) {
    throw new InputError(
      `only ${Math.floor(share * 100)} % of the expected picture is flat colour, and one photograph needs ` +
        `${LEAST_FLAT_SHARE * 100} %: show bars or blocks`,
    );
  }
  const response = fitResponse(cells);
  const range = dot(LUMA, response([255, 255, 255], 0, 0)) - dot(LUMA, response([0, 0, 0], 0, 0));
  const wrongCells = cells.filter((cell) => colourError(cell.seen, response(cell.expected, cell.u, cell.v), range) > MOST_ERROR);

  const [softSeen, softPredicted] = [seen, predict(layout, wanted, response)].map((each) => softened(layout, each, 1));
  const lacking: { x: number; y: number }[] = [];
  for (let y = 0; y < height; y += WINDOW) {
    for (let x = 0; x < width; x += WINDOW) if (!hasDetail(layout, softSeen, softPredicted, x, y, slack)) lacking.push({ x, y });
  }

  const [judged, wrong] = [new Frame(layout), new Frame(layout)];
  fill(judged, cells, CELL);
  fill(wrong, wrongCells, CELL);
  for (const frame of [judged, wrong]) fill(frame, lacking, WINDOW);
  const remarks = describeCells(layout, wrongCells);
  if (lacking.length > 0) remarks.push(`Edges or lettering are missing or moved in ${extentOf(lacking, WINDOW, layout)}.`);
  const frame = ColourFrame.from(layout, (x, y) => packed(colourAt(seen, y * width + x)));
  return { ...view, frame, judged, wrong, remarks };
}
