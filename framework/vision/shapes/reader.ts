/** Reads the elements off the lattice, where they lie now. */
import { median } from '../../base/averages';
import { RigError, SeatError } from '../../base/errors';
import type { Defect } from '../../compare/defects';
import { Frame } from '../../glass/frame';
import type { Node } from '../../glass/segments';
import { shapedNodes, type Surface } from '../../glass/surface';
import { confidenceOf, isDoubtful, isGlaring, isSteady, strengthOf } from './decide';
import { GLARE } from '../level/levels';
import type { Point } from '../mapping';
import { quantile } from '../numbers';
import { linear, sampleAt, type Photo } from '../photo';
import type { MonoReading, View } from '../reading';
import type { Element } from './stored';

/** An element is doubtful where this share of it is at odds with the rest, as when a part of it is dead. */
const MOST_AT_ODDS = 0.25;

/** In frames of the whole glass, whose dots it leaves off. */
type ShapeReading = Pick<MonoReading, 'frame' | 'levels' | 'confidence' | 'doubtful'>;

export function lightAt(photo: Photo, channel: number, points: readonly Point[]): number[] {
  return points.map((point) => linear(sampleAt(photo, channel, ...point)));
}

export class ShapeReader {
  /** On where the glass has a dot or an element. */
  readonly present: Frame;
  /** The elements that it has no place for. They are doubtful in every reading. */
  readonly unplaced: readonly Node[];

  constructor(
    private readonly surface: Surface,
    private readonly channel: number,
    readonly elements: readonly Element[],
    /** Of this module, among the unplaced elements. */
    readonly defects: readonly Defect[] = [],
  ) {
    const placed = new Set(elements.map(({ node }) => node.join()));
    this.present = Frame.from(surface, (x, y) => surface.has(x, y) || placed.has(`${x},${y}`));
    this.unplaced = shapedNodes(surface).filter((node) => surface.has(...node) && !placed.has(node.join()));
  }

  /** A reading of the whole glass, from that of its dots where it has any. They come first in a frame. */
  over(dots: View & Partial<MonoReading>): MonoReading {
    const whole = this.read(dots.photo);
    for (const key of ['frame', 'doubtful'] as const) whole[key].pixels.set(dots[key]?.pixels ?? []);
    for (const key of ['levels', 'confidence'] as const) whole[key].set(dots[key] ?? []);
    return { ...dots, ...whole, shapes: this.elements };
  }

  read(photo: Photo): ShapeReading {
    const { surface, elements } = this;
    const gains = elements.map((element) => this.gainAt(element, photo));
    if (elements.length > 0 && !isSteady(median(gains))) {
      throw new SeatError(
        `the light on the glass is ${Math.round(100 * median(gains))} % of what it was at calibration. Check the lamp or the backlight, or run \`lcdrig calibrate\``,
      );
    }
    const samples = elements.map(({ points, off, on }, n) => {
      const lights = lightAt(photo, this.channel, points);
      if (isGlaring(median(lights), median(gains) * Math.max(off, on))) throw new RigError(GLARE);
      return lights.map((light) => (light / gains[n] - off) / (on - off));
    });
    const strength = strengthOf(samples.map(median));
    const [frame, doubtful] = [new Frame(surface), new Frame(surface)];
    const [levels, confidence] = [new Float32Array(frame.pixels.length), new Float32Array(frame.pixels.length)];
    const indexOf = ([x, y]: Node): number => y * surface.width + x;
    elements.forEach(({ node }, n) => {
      const i = indexOf(node);
      levels[i] = median(samples[n]) / strength;
      const isOn = levels[i] > 0.5;
      const isWhole = quantile(samples[n], isOn ? MOST_AT_ODDS : 1 - MOST_AT_ODDS) / strength > 0.5 === isOn;
      confidence[i] = isWhole && isSteady(gains[n]) ? confidenceOf(levels[i]) : 0;
      frame.pixels[i] = Number(isOn);
      doubtful.pixels[i] = Number(isDoubtful(confidence[i]));
    });
    for (const node of this.unplaced) doubtful.pixels[indexOf(node)] = 1;
    return { frame, levels, confidence, doubtful };
  }

  /** The light at an element, against that at calibration. Glass that is dark when bare tells little of it. */
  private gainAt({ beside, ground, off, on }: Element, photo: Photo): number {
    const damping = on > off ? on / 2 : 0;
    return beside.length > 0 ? (median(lightAt(photo, this.channel, beside)) + damping) / (ground + damping) : 1;
  }
}
