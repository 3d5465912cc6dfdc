import { columnStart, glassCorners, rowStart } from '../layout';
import type { Layout } from '../layout';
import { pitchAt, project } from '../mapping';
import type { Mapping } from '../mapping';
import { linear, sampleAt } from '../photo';
import type { Photo } from '../photo';

/** Pixels sampled beyond each edge of the glass, where the outermost pixels' shadows fall. */
export const MARGIN = 3;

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
    const light = (x: number, y: number): number => linear(sampleAt(photo, channel, x, y));
    for (let i = 0; i < samples.length; i++) {
      const x = points[2 * i];
      const y = points[2 * i + 1];
      samples[i] = spread
        ? (light(x - spread, y - spread) +
            light(x + spread, y - spread) +
            light(x - spread, y + spread) +
            light(x + spread, y + spread)) /
          4
        : light(x, y);
    }
    return samples;
  }
}
