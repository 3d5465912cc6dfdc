import { Frame } from '../glass/frame';

export interface Comparison {
  readonly expected: Frame;
  readonly actual: Frame;
  /** On where a pixel counts. Absent when all do. */
  readonly judged?: Frame;
  readonly judgedPixels: number;
  readonly wrongPixels: number;
}

export function countOn(frame: Frame): number {
  let count = 0;
  for (let i = 0; i < frame.pixels.length; i++) count += frame.pixels[i];
  return count;
}

/** Counts the differing pixels of two frames of one size, exactly. */
export function compare(expected: Frame, actual: Frame, judged?: Frame): Comparison {
  if (expected.width !== actual.width || expected.height !== actual.height) {
    throw new RangeError(`cannot compare ${expected.width}x${expected.height} with ${actual.width}x${actual.height}`);
  }
  const [a, b, mask] = [expected.pixels, actual.pixels, judged?.pixels];
  let wrongPixels = 0;
  if (Buffer.compare(a, b) !== 0) {
    for (let i = 0; i < a.length; i++) wrongPixels += (a[i] ^ b[i]) & (mask ? mask[i] : 1);
  }
  return { expected, actual, judged, judgedPixels: judged ? countOn(judged) : a.length, wrongPixels };
}

/** On where a judged pixel is wrong. */
export function difference({ expected, actual, judged }: Comparison): Frame {
  return new Frame(
    expected,
    expected.pixels.map((pixel, i) => (pixel ^ actual.pixels[i]) & (judged?.pixels[i] ?? 1)),
  );
}
