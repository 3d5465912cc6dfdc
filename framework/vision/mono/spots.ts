/** A mono glass is sampled at three by three spots a pixel, since a shadow may cover only part of one. */
import type { Layout } from '../layout';
import type { Point } from '../mapping';
import { dot, Regression } from '../numbers';
import { boxSampler, LUMA } from '../place/corners';
import type { View } from '../reading';

/** From a pixel's centre, along each axis. */
export const SPOT_OFFSETS = [-0.27, 0, 0.27];
export const SPOTS = 9;

/** Red, green and blue. Each holds a pixel's nine spots together, row by row. */
export function sampleSpots(view: View, centres: readonly Point[]): Float32Array[] {
  const sample = boxSampler(view, 0.25, 0.25);
  const planes = LUMA.map(() => new Float32Array(centres.length * SPOTS));
  let at = 0;
  for (const [x, y] of centres) {
    for (const dy of SPOT_OFFSETS) {
      for (const dx of SPOT_OFFSETS) {
        const colour = sample(x + dx, y + dy);
        for (let channel = 0; channel < 3; channel++) planes[channel][at] = colour[channel];
        at++;
      }
    }
  }
  return planes;
}

export function pixelMeans(spots: Float32Array): Float32Array {
  const means = new Float32Array(spots.length / SPOTS);
  for (let at = 0; at < spots.length; at++) means[(at / SPOTS) | 0] += spots[at] / SPOTS;
  return means;
}

export function mixed([red, green, blue]: readonly Float32Array[], mix: readonly number[]): Float32Array {
  return red.map((value, at) => value * mix[0] + green[at] * mix[1] + blue[at] * mix[2]);
}

/** The mix of channels whose steps between near pixels best follow a first reading. It rises where pixels are driven. */
export function bestMix({ width }: Layout, planes: readonly Float32Array[], states: Uint8Array): number[] {
  const means = planes.map(pixelMeans);
  const fit = new Regression(3);
  let energy = 1;
  for (const step of [1, width, 3, 3 * width]) {
    for (let i = step; i < states.length; i++) {
      const steps = means.map((plane) => plane[i] - plane[i - step]);
      fit.add(steps, states[i] - states[i - step]);
      energy += dot(steps, steps);
    }
  }
  // Colour is stored coarser than brightness, so a mix must not lean on small differences between channels.
  return fit.solve(energy * 0.02);
}
