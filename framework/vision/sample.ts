import { clamp } from '../base/numbers';
import { columnStart, glassCorners, rowStart, type Layout } from './layout';
import { pitchAt, project, type Mapping, type Point } from './mapping';
import { linear, sampleAt, type Photo } from './photo';

/** Pixels sampled beyond each edge of the glass, where the outermost pixels' shadows fall. */
export const MARGIN = 3;

/** The light at a point, or the mean of four points that are `spread` from it each way. */
function lightAround(photo: Photo, channel: number, x: number, y: number, spread: number): number {
  const count = spread ? 4 : 1;
  let sum = 0;
  for (let i = 0; i < count; i++)
    sum += linear(sampleAt(photo, channel, i & 1 ? x + spread : x - spread, i & 2 ? y + spread : y - spread));
  return sum / count;
}

/** Four samples a glass pixel, one in each quarter, as light from 0 to 1. */
export class Lattice {
  /** Samples a row, and rows. */
  readonly stride: number;
  readonly rows: number;
  private readonly points: Float32Array;
  /** In a large photograph each sample is the mean of four points this far from its centre. */
  private readonly spread: number;

  constructor(
    readonly layout: Layout,
    readonly mapping: Mapping,
  ) {
    this.stride = 2 * (layout.width + 2 * MARGIN);
    this.rows = 2 * (layout.height + 2 * MARGIN);
    this.points = new Float32Array(2 * this.stride * this.rows);
    const quarter = (sample: number): number => 0.25 + 0.5 * (sample & 1);
    for (let row = 0, i = 0; row < this.rows; row++) {
      const y = rowStart(layout, (row >> 1) - MARGIN) + quarter(row);
      for (let column = 0; column < this.stride; column++, i += 2) {
        const point = project(mapping, columnStart(layout, (column >> 1) - MARGIN) + quarter(column), y);
        this.points[i] = point[0];
        this.points[i + 1] = point[1];
      }
    }
    const pitch = pitchAt(mapping, glassCorners(layout)[0]);
    this.spread = pitch > 7 ? pitch / 8 : 0;
  }

  /** The index of a pixel's top left sample. */
  at(x: number, y: number): number {
    return 2 * (y + MARGIN) * this.stride + 2 * (x + MARGIN);
  }

  /** The mean of the four samples from an index. */
  cell(samples: Float32Array, i: number): number {
    return (samples[i] + samples[i + 1] + samples[i + this.stride] + samples[i + this.stride + 1]) / 4;
  }

  /** One value a glass pixel, row by row. */
  cells(samples: Float32Array): Float32Array {
    const { width, height } = this.layout;
    const cells = new Float32Array(width * height);
    for (let y = 0, i = 0; y < height; y++)
      for (let x = 0; x < width; x++) cells[i++] = this.cell(samples, this.at(x, y));
    return cells;
  }

  read(photo: Photo, channel: number): Float32Array {
    const { points, spread } = this;
    const samples = new Float32Array(points.length / 2);
    for (let i = 0; i < samples.length; i++)
      samples[i] = lightAround(photo, channel, points[2 * i], points[2 * i + 1], spread);
    return samples;
  }
}

/** The whole of a photo pixel, as a weight. */
const WHOLE = 255;
/** A window takes in no photo pixel that only this much of a corner reaches into. */
const SLIVER = 0.1;
const LIGHT = Float64Array.from({ length: 256 }, (_, level) => linear(level));

/**
 * Each glass pixel as the photo pixels that it covers, each by the share covered. A mean over exactly one pitch takes
 * out a colour glass's stripes, which beat with samples taken at points.
 */
export class Footprints {
  /** For each glass pixel: its window's first byte in the photograph, width and height. */
  private readonly windows: Int32Array;
  private readonly totals: Float32Array;
  private weights = new Uint8Array(0);

  /** `shift` moves a pixel's footprint, in pitches. */
  constructor(
    layout: Layout,
    mapping: Mapping,
    photo: Pick<Photo, 'width' | 'height'>,
    shift?: (x: number, y: number) => Point,
  ) {
    const { abs, ceil, floor, hypot, max, min } = Math;
    const count = layout.width * layout.height;
    [this.windows, this.totals] = [new Int32Array(3 * count), new Float32Array(count)];
    for (let i = 0, used = 0; i < count; i++) {
      const move = shift?.(i % layout.width, floor(i / layout.width));
      const x = columnStart(layout, i % layout.width) + 0.5 + (move?.[0] ?? 0);
      const y = rowStart(layout, floor(i / layout.width)) + 0.5 + (move?.[1] ?? 0);
      const [centre, across, down] = [project(mapping, x, y), project(mapping, x + 1, y), project(mapping, x, y + 1)];
      const [ax, ay, bx, by] = [across[0] - centre[0], across[1] - centre[1], down[0] - centre[0], down[1] - centre[1]];
      const [reachX, reachY] = [(abs(ax) + abs(bx)) / 2, (abs(ay) + abs(by)) / 2];
      const left = clamp(floor(centre[0] - reachX + SLIVER), 0, photo.width - 1);
      const top = clamp(floor(centre[1] - reachY + SLIVER), 0, photo.height - 1);
      const width = clamp(ceil(centre[0] + reachX - SLIVER), left + 1, photo.width) - left;
      const height = clamp(ceil(centre[1] + reachY - SLIVER), top + 1, photo.height) - top;
      if (used + width * height > this.weights.length) this.grow(used + width * height * (count - i));
      // Each pair of sides: their normal, and half the distance between them.
      const [a, b, area] = [hypot(ax, ay), hypot(bx, by), abs(ax * by - ay * bx)];
      const [ux, uy, halfU, vx, vy, halfV] = [by / b, -bx / b, area / b / 2, ay / a, -ax / a, area / a / 2];
      const { weights } = this;
      let total = 0;
      for (let row = 0, dy = top + 0.5 - centre[1]; row < height; row++, dy++) {
        for (let column = 0, dx = left + 0.5 - centre[0]; column < width; column++, dx++) {
          const withinU = min(1, max(0, halfU + 0.5 - abs(dx * ux + dy * uy)));
          const withinV = min(1, max(0, halfV + 0.5 - abs(dx * vx + dy * vy)));
          total += weights[used++] = (WHOLE * withinU * withinV + 0.5) | 0;
        }
      }
      this.windows[3 * i] = 3 * (top * photo.width + left);
      this.windows[3 * i + 1] = width;
      this.windows[3 * i + 2] = height;
      this.totals[i] = total || 1;
    }
  }

  private grow(size: number): void {
    const weights = new Uint8Array(size + (size >> 2));
    weights.set(this.weights);
    this.weights = weights;
  }

  /** Writes one channel's light, from 0 to 1, into its place among three values a glass pixel. */
  read({ width, data }: Photo, channel: number, lights: Float32Array): void {
    const { windows, weights, totals } = this;
    const stride = 3 * width;
    for (let i = 0, n = 0, used = 0; n < windows.length; i++, n += 3) {
      let sum = 0;
      const length = 3 * windows[n + 1];
      for (let rows = windows[n + 2], start = windows[n] + channel; rows > 0; rows--, start += stride) {
        for (let at = start, end = start + length; at < end; at += 3) sum += weights[used++] * LIGHT[data[at]];
      }
      lights[n + channel] = sum / totals[i];
    }
  }
}
