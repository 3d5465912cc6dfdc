/** Judges a colour glass from one photograph, by the regions of the expected picture. */
import { InputError } from '../../base/errors';
import { counted } from '../../base/words';
import { ColourFrame } from '../../glass/colour-frame';
import { Frame } from '../../glass/frame';
import { rgbBytes } from '../../glass/png';
import type { Layout } from '../layout';
import type { Point } from '../mapping';
import type { Photo } from '../photo';
import { boxSampler, place, type Rgb } from '../place/corners';
import type { ColourJudgement, View } from '../reading';
import { CELL, centred, colourAt, findWrongCells, flatCells, isOneShade, type Cell } from './cells';
import { hasDetail, softened, WINDOW } from './detail';
import { fitResponse, type Response } from './response';

const LEAST_FLAT_SHARE = 0.25;
const MOST_REMARKS = 4;

const packed = (colour: Rgb): number => colour.reduce((sum, level) => sum * 256 + Math.round(level), 0);
const named = (colour: Rgb): string => `#${packed(colour).toString(16).padStart(6, '0')}`;

function sampleGlass(view: View): Float32Array {
  const { width, height } = view.layout;
  const sample = boxSampler(view, 1, 1);
  const seen = new Float32Array(width * height * 3);
  for (let i = 0; i < width * height; i++) seen.set(sample((i % width) + 0.5, Math.floor(i / width) + 0.5), i * 3);
  return seen;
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

export function judgeColourPhoto(
  photo: Photo,
  layout: Layout,
  corners: readonly Point[],
  expected: ColourFrame,
): ColourJudgement {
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
  if (isOneShade(cells)) {
    throw new InputError(
      'the expected picture is of one middle shade, which a photograph cannot tell from its exposure',
    );
  }
  const response = fitResponse(cells);
  const wrongCells = findWrongCells(layout, cells, response);

  const [softSeen, softPredicted] = [seen, predict(layout, wanted, response)].map((each) => softened(layout, each, 1));
  const lacking: { x: number; y: number }[] = [];
  for (let y = 0; y < height; y += WINDOW) {
    for (let x = 0; x < width; x += WINDOW)
      if (!hasDetail(layout, softSeen, softPredicted, x, y, slack)) lacking.push({ x, y });
  }

  const [judged, wrong] = [new Frame(layout), new Frame(layout)];
  fill(judged, cells, CELL);
  fill(wrong, wrongCells, CELL);
  for (const frame of [judged, wrong]) fill(frame, lacking, WINDOW);
  const remarks = describeCells(layout, wrongCells);
  if (lacking.length > 0)
    remarks.push(`Edges or lettering are missing or moved in ${extentOf(lacking, WINDOW, layout)}.`);
  const frame = ColourFrame.from(layout, (x, y) => packed(colourAt(seen, y * width + x)));
  return { ...view, frame, judged, wrong, remarks };
}
