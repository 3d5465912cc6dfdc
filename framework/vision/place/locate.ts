/** Finds the glass in photographs of the targets: its outline, its orientation, and then perspective and lens. */
import { median } from '../../base/averages';
import type { Frame } from '../../glass/frame';
import type { Region } from '../../glass/region';
import { CELL, columnStart, glassCorners, rowStart, type Layout } from '../layout';
import { distance, fitMapping, pitchAt, project, type Lens, type Mapping, type Point } from '../mapping';
import type { Photo } from '../photo';
import { Lattice } from '../sample';
import { clearestChannel, findOutline } from './outline';
import { targetsFor, type Targets } from './targets';

const LEAST_PITCH = 2.5;
/** Green, on RGB and BGR glass alike. */
const MIDDLE_STRIPE = 1;

type Location =
  | { readonly mapping: Mapping; readonly channel: number }
  | {
      readonly problem: string;
      /** Whether it may be the camera's doing, so that the module must not be blamed. */
      readonly isOfCamera?: boolean;
    };

/** A target's photograph on the lattice: about +1 where a pixel is driven, -1 where it is not, and 0 off the glass. */
class Contrast {
  readonly lattice: Lattice;
  private readonly values: Float32Array;

  constructor(
    layout: Layout,
    mapping: Mapping,
    private readonly target: Frame,
    shots: readonly [blank: Photo, filled: Photo, shot: Photo],
    channel: number,
  ) {
    const lattice = (this.lattice = new Lattice(layout, mapping));
    const [blank, filled, shot] = shots.map((photo) => lattice.read(photo, channel));
    const swings = blank.map((level, i) => (filled[i] - level) / (filled[i] + level + 1e-3));
    const swing = median(lattice.cells(swings));
    const signed = shot.map((level, i) => (2 * level - blank[i] - filled[i]) / (filled[i] + blank[i] + 1e-3) / swing);
    this.values = signed.map((_, i) => lattice.cell(signed, i));
  }

  /** How well a tile matches the target, up to 1, when it is moved by some half pixels. */
  match({ x: left, y: top, width, height }: Region, dx: number, dy: number): number {
    const { lattice, values, target } = this;
    let sum = 0;
    for (let y = top; y < top + height; y++) {
      let at = lattice.at(left, y) + dy * lattice.stride + dx;
      for (let x = left; x < left + width; x++, at += 2)
        sum += target.pixels[y * target.width + x] ? values[at] : -values[at];
    }
    return sum / (width * height);
  }
}

function tilesOf({ width, height, cellGap }: Layout): Region[] {
  const size = Math.min(Math.max(16, Math.round(width / 8)), height >> 1, width >> 1);
  const tile = { width: cellGap ? Math.min(3 * CELL.width, width >> 1) : size, height: size };
  const starts = (extent: number, length: number): number[] => {
    // Tiles of cells overlap, or a short glass would have too few to tell its lens by.
    const count = Math.round(extent / Math.min(length, cellGap ? 2 * CELL.width : Infinity));
    return Array.from({ length: count }, (_, i) => Math.round((i * (extent - length)) / (count - 1)));
  };
  return starts(height, tile.height).flatMap((y) => starts(width, tile.width).map((x) => ({ x, y, ...tile })));
}

/** The best move in half pixels, within `reach` of `from`. */
function peak(
  score: (dx: number, dy: number) => number,
  reach: number,
  from: Point = [0, 0],
): { move: Point; best: number } {
  let [move, best] = [from, -Infinity];
  for (let dy = from[1] - reach; dy <= from[1] + reach; dy++) {
    for (let dx = from[0] - reach; dx <= from[0] + reach; dx++) {
      const value = score(dx, dy);
      if (value > best) [move, best] = [[dx, dy], value];
    }
  }
  return { move, best };
}

/** Fits to where each tile is found, leaving out those that disagree with the rest, as one over a fault does. */
function refit(contrast: Contrast, reach: number, from: Point, lenses: readonly Lens[]): Mapping | undefined {
  const { layout, mapping } = contrast.lattice;
  const tiles = tilesOf(layout);
  const peaks = tiles.map((tile) => peak((dx, dy) => contrast.match(tile, dx, dy), reach, from));
  const typical = median(peaks.map(({ best }) => best));
  let pairs = tiles.flatMap((tile, i) => {
    const { move, best } = peaks[i];
    if (best < typical / 2) return [];
    // The peak of such a match is a tent, not a parabola.
    const apex = (before: number, after: number): number =>
      Math.max(-0.5, Math.min(0.5, (after - before) / (2 * (best - Math.min(before, after)) || 1)));
    const at = (dx: number, dy: number): number => contrast.match(tile, move[0] + dx, move[1] + dy);
    const [x, y] = [columnStart(layout, tile.x + tile.width / 2), rowStart(layout, tile.y + tile.height / 2)];
    const found = project(
      mapping,
      x + (move[0] + apex(at(-1, 0), at(1, 0))) / 2,
      y + (move[1] + apex(at(0, -1), at(0, 1))) / 2,
    );
    return [{ glass: [x, y] as Point, found }];
  });
  if (!(typical > 0.08) || pairs.length < Math.max(4, tiles.length / 2)) return undefined;

  const errors = (fit: Mapping): number[] => pairs.map(({ glass, found }) => distance(project(fit, ...glass), found));
  const bestFit = (): Mapping => {
    const fits = lenses.map((lens) =>
      fitMapping(
        pairs.map(({ glass }) => glass),
        pairs.map(({ found }) => found),
        lens,
      ),
    );
    const costs = fits.map((fit) => errors(fit).reduce((sum, error) => sum + error * error, 0));
    return fits[costs.indexOf(Math.min(...costs))];
  };
  const misses = errors(bestFit());
  const limit = 3 * median(misses);
  if (pairs.length > 8) pairs = pairs.filter((_, i) => misses[i] <= limit);
  return bestFit();
}

/** Lenses to try: about the last one found, in ever finer steps. Too few tiles cannot tell one from perspective. */
function lensesNear(photo: Photo, layout: Layout, k: number, step: number): Lens[] {
  const lens = {
    centre: [photo.width / 2, photo.height / 2] as Point,
    radius: Math.hypot(photo.width, photo.height) / 2,
  };
  return (tilesOf(layout).length < 12 ? [0] : [-3, -2, -1, 0, 1, 2, 3]).map((steps) => ({
    ...lens,
    k: k + steps * step,
  }));
}

interface LocateOptions {
  /** The camera sees the glass in a mirror. */
  readonly mirrored?: boolean;
  /** What an earlier calibration found, and is not looked for again. */
  readonly known?: { readonly channel: number; readonly mapping: Mapping };
}

export function locate(
  shots: Targets<Photo>,
  layout: Layout,
  { mirrored = false, known }: LocateOptions = {},
): Location {
  const { blank, filled } = shots;
  const channel = known?.channel ?? (layout.kind === 'colour' ? MIDDLE_STRIPE : clearestChannel(blank, filled));
  const outline = findOutline(blank, filled, channel, layout);
  if (!outline)
    return {
      problem:
        'nothing in the picture changes when the glass is filled. Check that the module works, has contrast, and is in view, and that D/C and reset are on the pins that the rig file gives as BCM numbers',
    };
  const targets = targetsFor(layout);
  const contrastOf = (name: 'coarse' | 'fine', mapping: Mapping): Contrast =>
    new Contrast(layout, mapping, targets[name], [blank, filled, shots[name]], channel);
  const overall = (contrast: Contrast, dx = 0, dy = 0): number =>
    median(tilesOf(layout).map((tile) => contrast.match(tile, dx, dy)));

  const corners = glassCorners(layout);
  const [best] = [1, 3]
    .flatMap((way) =>
      [0, 1, 2, 3].map((turn) => {
        const mapping = fitMapping(
          corners,
          corners.map((_, i) => outline[(turn + way * i) % 4]),
          known?.mapping.lens,
        );
        return { mapping, isMirrored: way === 3, score: overall(contrastOf('coarse', mapping)) || 0 };
      }),
    )
    .sort((a, b) => b.score - a.score);
  const pitch = Math.min(...corners.map((corner) => pitchAt(best.mapping, corner)));
  const nearEdge = (point: number, extent: number): boolean => Math.min(point, extent - point) < extent / 100;
  if (outline.some(([x, y]) => nearEdge(x, blank.width) || nearEdge(y, blank.height))) {
    return {
      isOfCamera: true,
      problem: 'the glass reaches the edge of the picture. Move the camera back, so that there is a margin all round',
    };
  }
  const notFound = {
    isOfCamera: true,
    problem:
      'the test pattern cannot be made out: the picture is blurred, or the module shows something else. Check the focus',
  };
  if (best.score < 0.2) return notFound;
  if (pitch < LEAST_PITCH) {
    return {
      isOfCamera: true,
      problem: `there are too few photo pixels: ${pitch.toFixed(1)} a glass pixel, where ${LEAST_PITCH} are needed. Move the camera closer`,
    };
  }
  if (best.isMirrored !== mirrored) {
    // Taking it as the camera's doing would hide a mirrored module for good.
    return {
      problem: `the picture is ${mirrored ? 'not ' : ''}mirrored. Check the module's "mirrorX" and "mirrorY", and the camera's "mirrored"`,
    };
  }

  let mapping: Mapping | undefined = best.mapping;
  for (const [name, step] of [
    ['coarse', 0.04],
    ['coarse', 0.02],
    ['coarse', 0.01],
    ['fine', 0.01],
    ['fine', 0.003],
  ] as const) {
    const contrast = contrastOf(name, mapping);
    // Coarse blocks are found between a pixel and its shadow. Fine noise has a peak for each, and the pixel's is higher.
    const from = name === 'fine' ? peak((dx, dy) => overall(contrast, dx, dy), 2).move : undefined;
    const lenses = known?.mapping.lens ? [known.mapping.lens] : lensesNear(blank, layout, mapping.lens?.k ?? 0, step);
    mapping = refit(contrast, from ? 1 : 4, from ?? [0, 0], lenses);
    if (!mapping) return notFound;
  }
  return { mapping, channel };
}
