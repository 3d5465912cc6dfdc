/** Reads mono dots by a calibration. */
import { mean, median } from '../../base/averages';
import { RigError, SeatError } from '../../base/errors';
import { clamp } from '../../base/numbers';
import type { Levels, MonoCalibration } from '../calibration';
import { decide, strengthOf } from '../decide';
import { fieldAt } from '../level/field';
import { GLARE, isGlaring, isSteady } from '../level/levels';
import type { Photo } from '../photo';
import type { Shots } from '../place/targets';
import type { MonoReading } from '../reading';
import { MARGIN, type Lattice } from '../sample';
import { equalise } from './equaliser';

/** The share of fine noise that may be doubtful before the picture counts as blurred. */
export const MOST_DOUBT = 0.005;
export const BLUR =
  'single pixels cannot be told apart: the picture is blurred or noisy. Check the focus, and lower the gain';

/** One module, as it lies now. Only what is beyond its glass is taken from the shots pixel by pixel. */
type Seat = { lattice: Lattice; channel: number; shots: Shots };

/** Gives the function from a photograph to samples from 0 (off) to 1 (driven). */
export function leveller({ lattice, channel, shots }: Seat, levels: Levels): (photo: Photo) => Float32Array {
  const { layout, stride } = lattice;
  const blank = lattice.read(shots.blank, channel);
  const overSamples = (valueAt: (x: number, y: number) => number): Float32Array =>
    blank.map((_, i) => valueAt(((i % stride) >> 1) - MARGIN, (Math.floor(i / stride) >> 1) - MARGIN));
  const [low, high] = [levels.off, levels.on].map((field) => overSamples((x, y) => fieldAt(field, layout, x, y)));
  const gain = median(lattice.cells(blank.map((level, i) => level / low[i])));
  if (!isSteady(gain)) {
    throw new SeatError(
      `on a blank glass the light is ${Math.round(100 * gain)} % of what it was at calibration. Check the lamp or the backlight, and that the module is not on all over; or run \`lcdrig calibrate\``,
    );
  }
  const outside = overSamples((x, y) => Math.max(-x, -y, x + 1 - layout.width, y + 1 - layout.height));
  const off = low.map((level, i) => (outside[i] > 0 ? blank[i] : gain * level));
  const swing = high.map((level, i) => gain * (level - low[i]));
  // No pixel's shadow reaches the outermost samples, so they tell the light of each shot.
  const sides = overSamples((x, y) => [-x, -y, x + 1 - layout.width, y + 1 - layout.height].indexOf(MARGIN));
  const rim = [0, 1, 2, 3].map((side) => [...sides.keys()].filter((i) => sides[i] === side));
  const sumOf = (samples: Float32Array, side: number[]): number => side.reduce((sum, i) => sum + samples[i], 1e-3);
  return (photo) => {
    const samples = lattice.read(photo, channel);
    // Icons may light up along one side.
    const factors = rim.map((side) => sumOf(samples, side) / sumOf(blank, side));
    const light = mean(factors.sort((a, b) => a - b).slice(1, 3));
    if (!isSteady(light)) throw new RigError('the light on the module has changed during the run');
    const glares = (i: number): boolean => isGlaring(samples[i], light * Math.max(off[i], off[i] + swing[i]));
    const glaring = lattice.firsts.filter((at) => glares(at) && lattice.quarters.every((by) => glares(at + by)));
    if (glaring.length >= 4) throw new RigError(GLARE);
    for (let i = 0; i < samples.length; i++) samples[i] = clamp((samples[i] / light - off[i]) / swing[i], -0.5, 2);
    return samples;
  };
}

/** Unless it `adapts`, the levels are taken as calibrated, as they are when only a pixel or two is driven. */
export function monoReader(seat: Seat, calibration: MonoCalibration): (photo: Photo, adapts?: boolean) => MonoReading {
  const [{ lattice, shots }, { layout, mapping }] = [seat, seat.lattice];
  const level = leveller(seat, calibration.levels);
  const read = (photo: Photo, adapts = true): MonoReading => {
    const samples = level(photo);
    let levels = equalise(calibration.equaliser, lattice, samples);
    const strength = adapts ? strengthOf(levels) : 1;
    const weakened = (each: number): number => each / strength;
    if (strength !== 1) levels = equalise(calibration.equaliser, lattice, samples.map(weakened));
    return { photo, layout, mapping, ...decide(layout, levels) };
  };
  const [filled, fine] = shots.filled && shots.fine ? [read(shots.filled), read(shots.fine)] : [];
  const isClear = ({ doubtful }: MonoReading): boolean => mean(doubtful.pixels) <= 2 * MOST_DOUBT;
  // Weak contrast dims a filled glass too. Blur does not.
  if (filled && fine && median(filled.levels) > 0.8 && isClear(filled) && !isClear(fine)) throw new RigError(BLUR);
  return read;
}
