/** Reads the elements off the lattice, where they lie now. */
import { median } from '../../base/averages';
import { RigError, SeatError } from '../../base/errors';
import type { Defect, FaintPart } from '../../compare/defects';
import { Frame } from '../../glass/frame';
import type { Node } from '../../glass/segments';
import { shapedNodes, type Surface } from '../../glass/surface';
import type { Element } from '../calibration';
import { decide, strengthOf } from '../decide';
import { GLARE, isGlaring, isSteady } from '../level/levels';
import { findDimAreas } from '../level/shading';
import { reachOf } from '../mapping';
import { quantile } from '../numbers';
import type { Photo } from '../photo';
import type { Decision, MonoReading, View } from '../reading';
import { lightAt } from '../sample';
import { brightFirst } from '../shots';

/** An element is doubtful where this share of it is at odds with the rest, as when a part of it is dead. */
const MOST_AT_ODDS = 0.25;
/** An element with less of the usual contrast than this is not driven as it should be, and tells nothing of the light. */
const KEPT_CONTRAST = 0.65;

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
    whole.levels.set(dots.levels ?? []);
    return { ...dots, ...whole, shapes: this.elements };
  }

  /** In frames of the whole glass, whose dots it leaves off. */
  read(photo: Photo): Decision {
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
    const [levels, trust] = [0, 1].map((value) => new Float32Array(surface.width * surface.height).fill(value));
    for (const [x, y] of this.unplaced) trust[y * surface.width + x] = 0;
    elements.forEach(({ node: [x, y] }, n) => {
      const isOn = (levels[y * surface.width + x] = median(samples[n]) / strength) > 0.5;
      const isWhole = quantile(samples[n], isOn ? MOST_AT_ODDS : 1 - MOST_AT_ODDS) / strength > 0.5 === isOn;
      trust[y * surface.width + x] = Number(isWhole && isSteady(gains[n]));
    });
    return decide(surface, levels, (i) => trust[i]);
  }

  /** By photographs of the glass blank and then filled. A weak element loses contrast, and a dim one keeps it. */
  dimAreas([blank, filled]: readonly Photo[]): FaintPart[] {
    const parts = this.elements.map(({ node, centre, points, off, on }) => {
      const [light, dark] = brightFirst(this.surface.polarity, blank, filled).map((photo) =>
        median(lightAt(photo, this.channel, points)),
      );
      return { pixel: node, place: centre, light, before: Math.max(off, on), contrast: light / dark };
    });
    const usual = median(parts.map(({ contrast }) => contrast));
    const working = parts.filter(({ contrast }) => contrast - 1 > Math.max(0.1, KEPT_CONTRAST * (usual - 1)));
    return findDimAreas(working, 8 * median(this.elements.map(reachOf)), () => false);
  }

  /** The light at an element, against that at calibration. Glass that is dark when bare tells little of it. */
  private gainAt({ beside, ground, off, on }: Element, photo: Photo): number {
    const damping = on > off ? on / 2 : 0;
    return beside.length > 0 ? (median(lightAt(photo, this.channel, beside)) + damping) / (ground + damping) : 1;
  }
}
