/** Estimates from one photograph of a colour glass what a calibration would know, and judges by that. */
import { InputError } from '../../base/errors';
import { counted } from '../../base/words';
import { ColourFrame } from '../../glass/colour-frame';
import type { Frame } from '../../glass/frame';
import { rgbBytes } from '../../glass/png';
import type { Layout } from '../layout';
import type { Point } from '../mapping';
import { dot } from '../numbers';
import { coded, type Photo } from '../photo';
import { LUMA, place, type Rgb } from '../place/corners';
import type { ColourJudgement } from '../reading';
import { areasOf, centred, flatPixels, type Area, type Grain } from './areas';
import { hasDetail, softened, WINDOW } from './detail';
import { judgeColour, type Viewing } from './judge';
import { colourError, fitResponse, isOneShade, isUnlike, type Response } from './response';
import { samplerFor } from './stripes';

const LEAST_FLAT_SHARE = 0.25;
const MOST_REMARKS = 4;
const TILE = 4;
/** Glare is local and soft, so it may spoil an area but not a region. */
const MOST_ERROR = { area: 0.33, region: 0.15 };

const colourAt = (colours: ArrayLike<number>, i: number): Rgb => [
  colours[i * 3],
  colours[i * 3 + 1],
  colours[i * 3 + 2],
];
const pixelsIn = (areas: readonly Area[]): number => areas.reduce((sum, { places }) => sum + places.length, 0);
const packed = (colour: Rgb): number => colour.reduce((sum, level) => sum * 256 + Math.round(level), 0);
const named = (colour: Rgb): string => `#${packed(colour).toString(16).padStart(6, '0')}`;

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

function describeAreas(layout: Layout, areas: readonly Area[]): string[] {
  const groups = new Map<number, Area[]>();
  for (const area of areas) {
    const key = packed(area.expected) & 0xc0c0c0;
    if (!groups.get(key)?.push(area)) groups.set(key, [area]);
  }
  const largest = [...groups.values()].sort((a, b) => b.length - a.length);
  const remarks = largest.slice(0, MOST_REMARKS).map((group) => {
    const { expected, seen } = group[group.length >> 1];
    const pixels = counted(pixelsIn(group), 'pixel');
    return `${pixels} in ${extentOf(group, TILE, layout)} should be ${named(expected)}, but look ${named(seen)}.`;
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
  const lights = samplerFor(view, photo)(photo);
  const [seen, wanted] = [lights.map(coded), rgbBytes(expected)];
  // Bleed, the lens and the corners' own error all grow with the glass.
  const slack = Math.max(3, Math.round(Math.max(width, height) / 120));
  const grain: Grain = { tile: TILE, bleed: slack, rim: slack, leeway: 24, gamma: 2.2 };
  const areas = areasOf(expected, flatPixels(expected, grain), lights, grain);
  const share = pixelsIn(areas) / (width * height);
  if (share < LEAST_FLAT_SHARE) {
    throw new InputError(
      `only ${Math.floor(share * 100)} % of the expected picture is flat colour, and one photograph needs ` +
        `${LEAST_FLAT_SHARE * 100} %: show bars or blocks`,
    );
  }
  if (isOneShade(areas)) {
    throw new InputError(
      'the expected picture is of one middle shade, which a photograph cannot tell from its exposure',
    );
  }
  const response = fitResponse(areas);
  const range = dot(LUMA, response([255, 255, 255], 0, 0)) - dot(LUMA, response([0, 0, 0], 0, 0));
  const viewing: Viewing = {
    grain,
    range,
    mostError: MOST_ERROR,
    errorOf(area) {
      const error = colourError(area.seen, response(area.expected, area.u, area.v), range);
      return isUnlike(area) ? Math.max(error, MOST_ERROR.area) : error;
    },
  };
  const { judged, wrong, wrongAreas } = judgeColour(expected, { lights, viewing });

  const [softSeen, softPredicted] = [seen, predict(layout, wanted, response)].map((each) => softened(layout, each, 1));
  const lacking: { x: number; y: number }[] = [];
  for (let y = 0; y < height; y += WINDOW) {
    for (let x = 0; x < width; x += WINDOW)
      if (!hasDetail(layout, softSeen, softPredicted, x, y, slack)) lacking.push({ x, y });
  }

  for (const frame of [judged, wrong]) fill(frame, lacking, WINDOW);
  const remarks = describeAreas(layout, wrongAreas);
  if (lacking.length > 0)
    remarks.push(`Edges or lettering are missing or moved in ${extentOf(lacking, WINDOW, layout)}.`);
  const frame = ColourFrame.from(layout, (x, y) => packed(colourAt(seen, y * width + x)));
  return { ...view, frame, lights, viewing, judged, wrong, remarks };
}
