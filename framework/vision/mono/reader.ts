import { median } from '../../base/averages';
import { RigError, SeatError } from '../../base/errors';
import { clamp } from '../../base/numbers';
import { Frame } from '../../glass/frame';
import { fieldAt } from '../level/field';
import { CLIPPED, GLARE, type Levels } from '../level/levels';
import type { Photo } from '../photo';
import type { MonoReading, View } from '../reading';
import { MARGIN, type Lattice } from '../sample';
import { equalise, type Equaliser } from './equaliser';

/** A level between 0.35 and 0.65 is doubtful. */
export const LEAST_CONFIDENCE = 0.3;
/** How far the light may have changed since calibration, as a factor. */
const LIGHT_DRIFT = 1.6;
/** Driven pixels with at least this share of the calibrated contrast are read as such. */
export const WEAKEST = 0.55;

export function confidenceOf(levels: Float32Array): Float32Array {
  return levels.map((level) => Math.min(1, 2 * Math.abs(level - 0.5)));
}

export function readingOf(
  view: View,
  frame: Frame,
  levels: Float32Array,
  confidence = confidenceOf(levels),
): MonoReading {
  const doubtful = new Frame(frame);
  for (let i = 0; i < levels.length; i++) doubtful.pixels[i] = confidence[i] >= LEAST_CONFIDENCE ? 0 : 1;
  return { ...view, frame, levels, confidence, doubtful };
}

function isSteady(factor: number): boolean {
  return factor < LIGHT_DRIFT && factor > 1 / LIGHT_DRIFT;
}

/** Turns light into levels from 0 (off) to 1 (driven). */
export class Normaliser {
  private readonly off: Float32Array;
  private readonly swing: Float32Array;
  /** The outermost samples, which no pixel's shadow reaches, and so tell the light of each shot. */
  private readonly rim: number[] = [];

  /** `blank` is of this module, as it lies now. Only what is beyond the glass is taken from it pixel by pixel. */
  constructor(
    private readonly lattice: Lattice,
    levels: Levels,
    private readonly blank: Float32Array,
  ) {
    const { layout, stride } = lattice;
    const fieldSamples = (field: Levels['off']): Float32Array =>
      blank.map((_, i) => fieldAt(field, layout, ((i % stride) >> 1) - MARGIN, (Math.floor(i / stride) >> 1) - MARGIN));
    const [off, on] = [fieldSamples(levels.off), fieldSamples(levels.on)];
    const gain = median(lattice.cells(blank.map((level, i) => level / off[i])));
    if (!isSteady(gain)) {
      throw new SeatError(
        `on a blank glass the light is ${Math.round(100 * gain)} % of what it was at calibration. Check the lamp or the backlight, and that the module is not on all over; or run \`lcdrig calibrate\``,
      );
    }
    this.swing = on.map((level, i) => gain * (level - off[i]));
    this.off = off.map((level, i) => {
      const [x, y] = [((i % stride) >> 1) - MARGIN, (Math.floor(i / stride) >> 1) - MARGIN];
      const outside = Math.max(-x, -y, x + 1 - layout.width, y + 1 - layout.height);
      if (outside === MARGIN) this.rim.push(i);
      return outside > 0 ? blank[i] : gain * level;
    });
  }

  normalise(samples: Float32Array): Float32Array {
    const { rim, off, swing, blank, lattice } = this;
    const total = (values: Float32Array): number => rim.reduce((sum, i) => sum + values[i], 1e-3);
    const light = total(samples) / total(blank);
    if (!isSteady(light)) throw new RigError('the light on the module has changed during the run');
    const excess = new Float32Array(samples.length);
    const levels = new Float32Array(samples.length);
    for (let i = 0; i < samples.length; i++) {
      const level = samples[i];
      const brightest = light * Math.max(off[i], off[i] + swing[i]);
      excess[i] = level > 1.7 * brightest || (level > CLIPPED && brightest < 0.75) ? 1 : 0;
      levels[i] = clamp((level / light - off[i]) / swing[i], -0.5, 2);
    }
    if (lattice.cells(excess).filter((share) => share === 1).length >= 4) throw new RigError(GLARE);
    return levels;
  }
}

export class MonoReader {
  constructor(
    private readonly lattice: Lattice,
    private readonly channel: number,
    private readonly normaliser: Normaliser,
    private readonly equaliser: Equaliser,
  ) {}

  /** Unless `adapts`, the levels are taken as calibrated, as they are when only a pixel or two is driven. */
  read(photo: Photo, adapts = true): MonoReading {
    const { lattice, equaliser } = this;
    const { layout, mapping } = lattice;
    const samples = this.normaliser.normalise(lattice.read(photo, this.channel));
    const frame = new Frame(layout);
    let levels = equalise(equaliser, lattice, samples, frame);

    // Modules differ in contrast, and so does one module as its drive voltage changes.
    const driven = levels.filter((level) => level > 0.3);
    const strength = adapts && driven.length >= 16 ? median(driven) : 1;
    if (Math.abs(strength - 1) > 0.12 && strength >= WEAKEST) {
      levels = equalise(
        equaliser,
        lattice,
        samples.map((level) => level / strength),
        frame,
      );
    }
    return readingOf({ photo, layout, mapping }, frame, levels);
  }
}
