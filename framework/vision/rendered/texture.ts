/** The light that leaves a module, on a grid finer than its pixels, with its bezel around it. */
import type { ColourFrame } from '../../glass/colour-frame';
import type { Frame } from '../../glass/frame';
import type { Drive } from '../../glass/response';
import { columnStart, rowStart } from '../layout';
import type { Point } from '../mapping';
import { linear } from '../photo';
import { boundsOf, isInside, type Face, type Outline } from './face';
import type { Scene } from './scene';

const [BEZEL, BENCH] = [0.06, 0.35];
/** What each of the camera's channels takes of the other two primaries. */
const COLOUR_MIXING = 0.08;
const COLOUR_BLACK = 0.01;

export class Texture {
  /** Texels a glass pixel, and the glass coordinates of the top left corner. */
  readonly scale: number;
  readonly origin: Point;
  readonly width: number;
  readonly height: number;
  private readonly backdrop: Float32Array;
  /** The texels of each of the face's outlines. */
  private readonly covers: number[][];

  constructor(
    private readonly layout: Face,
    private readonly scene: Scene,
  ) {
    const [[, top], [right, bottom]] = boundsOf(layout);
    const unit = Math.max(1, right / 128);
    const isColour = layout.kind === 'colour';
    this.scale = isColour ? 2 : 5;
    const border = Math.ceil(10 * unit);
    this.origin = [-border, top - border];
    [this.width, this.height] = [right, bottom - top].map((extent) => Math.ceil((extent + 2 * border) * this.scale));
    const clear = isColour ? COLOUR_BLACK : layout.polarity === 'dark-on-light' ? 1 : 1 / scene.contrast;
    this.backdrop = new Float32Array(this.width * this.height).map((_, i) => {
      const x = ((i % this.width) + 0.5) / this.scale + this.origin[0];
      const y = (Math.floor(i / this.width) + 0.5) / this.scale + this.origin[1];
      const outside = Math.max(-x, top - y, x - right, y - bottom) / unit;
      return outside < 5 ? clear : outside < 8 ? BEZEL : BENCH;
    });
    this.covers = (layout.outlines ?? []).map((outline) => this.texelsOf(outline));
  }

  mono(frame: Frame, drive: Drive): Float32Array {
    const { scene, layout, scale, width } = this;
    const load = Array.from({ length: frame.width }, (_, x) => {
      let driven = 0;
      for (let y = 0; y < frame.height; y++) driven += frame.pixels[y * frame.width + x];
      return drive.off + (drive.on * scene.crosstalk * driven) / frame.height;
    });
    const turned = new Float32Array(this.backdrop.length);
    const turnOf = (x: number, y: number): number => (frame.pixels[y * frame.width + x] ? drive.on : load[x]);
    // The last texel of each pixel is partly the gap to the next.
    if (!layout.hasNoDots) this.paint(turned, turnOf, 0.6);
    layout.outlines?.forEach(({ node }, i) => {
      const turn = turnOf(...node);
      for (const texel of this.covers[i]) turned[texel] = turn;
    });
    const light = this.backdrop.slice();
    const depth = 1 - 1 / scene.contrast;
    if (layout.polarity === 'light-on-dark') for (let i = 0; i < light.length; i++) light[i] += depth * turned[i];
    else {
      const back = Math.round(scene.shadow.move[1] * scale) * width + Math.round(scene.shadow.move[0] * scale);
      for (let i = Math.max(0, back); i < light.length + Math.min(0, back); i++) {
        light[i] *= (1 - depth * turned[i]) * (1 - depth * scene.shadow.depth * turned[i - back]);
      }
    }
    return this.blurred(light);
  }

  colour({ width, pixels }: ColourFrame, channel: number, backlight: number): Float32Array {
    const light = this.backdrop.slice();
    const primary = (colour: number, offset: number): number =>
      linear((colour >> (16 - 8 * ((channel + offset) % 3))) & 0xff);
    this.paint(light, (x, y) => {
      const colour = pixels[y * width + x];
      const mixed =
        (1 - 2 * COLOUR_MIXING) * primary(colour, 0) + COLOUR_MIXING * (primary(colour, 1) + primary(colour, 2));
      return COLOUR_BLACK + backlight * mixed;
    });
    return this.blurred(light);
  }

  private texelsOf(outline: Outline): number[] {
    const { scale, origin, width } = this;
    const [[left, right], [top, bottom]] = [0, 1].map((axis) => {
      const places = outline.corners.map((corner) => (corner[axis] - origin[axis]) * scale);
      return [Math.floor(Math.min(...places)), Math.max(...places)];
    });
    const texels: number[] = [];
    for (let v = top; v < bottom; v++)
      for (let u = left; u < right; u++)
        if (isInside(outline, origin[0] + (u + 0.5) / scale, origin[1] + (v + 0.5) / scale)) texels.push(v * width + u);
    return texels;
  }

  private paint(texels: Float32Array, valueAt: (x: number, y: number) => number, edge = 1): void {
    const { layout, scale, origin, width } = this;
    for (let y = 0; y < layout.height; y++) {
      const top = Math.round((rowStart(layout, y) - origin[1]) * scale);
      for (let x = 0; x < layout.width; x++) {
        const [value, start] = [valueAt(x, y), top * width + Math.round((columnStart(layout, x) - origin[0]) * scale)];
        for (let v = 0; v < scale; v++) {
          for (let u = 0; u < scale; u++)
            texels[start + v * width + u] = u === scale - 1 || v === scale - 1 ? value * edge : value;
        }
      }
    }
  }

  private blurred(light: Float32Array): Float32Array {
    const sigma = this.scene.blur * this.scale;
    const reach = Math.ceil(2.5 * sigma);
    const bell = Float32Array.from({ length: 2 * reach + 1 }, (_, i) =>
      Math.exp(-((i - reach) ** 2) / (2 * sigma * sigma)),
    );
    const total = bell.reduce((a, b) => a + b);
    return convolve(convolve(light, bell, total, 1), bell, total, this.width);
  }
}

function convolve(from: Float32Array, bell: Float32Array, total: number, step: number): Float32Array {
  const reach = bell.length >> 1;
  const to = from.slice();
  for (let i = reach * step, end = from.length - reach * step; i < end; i++) {
    let sum = bell[reach] * from[i];
    for (let tap = 1; tap <= reach; tap++) sum += bell[reach + tap] * (from[i - tap * step] + from[i + tap * step]);
    to[i] = sum / total;
  }
  return to;
}
