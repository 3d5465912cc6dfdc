import { columnStart, glassCorners, rowStart, type Layout } from './layout';
import { pitchAt, project, type Mapping } from './mapping';
import { amongCentres, blend, linear, sampleAt, type Photo } from './photo';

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

  /** What `cells` gives of `read` for each channel, three values a glass pixel, in one pass over the photograph. */
  readColours(photo: Photo, into: Float32Array): void {
    const { points, spread, stride, layout } = this;
    const { width, height, data } = photo;
    const { fround } = Math;
    for (let y = 0, n = 0; y < layout.height; y++) {
      for (let x = 0; x < layout.width; x++) {
        let red = 0;
        let green = 0;
        let blue = 0;
        for (let quarter = 0; quarter < 4; quarter++) {
          const i = 2 * (this.at(x, y) + (quarter & 1) + (quarter >> 1) * stride);
          if (spread) {
            red += fround(lightAround(photo, 0, points[i], points[i + 1], spread));
            green += fround(lightAround(photo, 1, points[i], points[i + 1], spread));
            blue += fround(lightAround(photo, 2, points[i], points[i + 1], spread));
            continue;
          }
          const u = amongCentres(points[i], width);
          const v = amongCentres(points[i + 1], height);
          const top = ((v | 0) * width + (u | 0)) * 3;
          red += linear(blend(data, top, 3 * width, u - (u | 0), v - (v | 0)));
          green += linear(blend(data, top + 1, 3 * width, u - (u | 0), v - (v | 0)));
          blue += linear(blend(data, top + 2, 3 * width, u - (u | 0), v - (v | 0)));
        }
        into[n++] = red / 4;
        into[n++] = green / 4;
        into[n++] = blue / 4;
      }
    }
  }
}
