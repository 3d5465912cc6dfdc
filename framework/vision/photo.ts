import { InputError, messageOf } from '../base/errors';
import { loadSharp } from '../glass/sharp';

/** A decoded photograph, upright, as sRGB bytes: three a pixel, row by row. */
export interface Photo {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

const MOST_PIXELS = 120e6;

/** Any format that sharp reads. A picture that is cut short is refused, since its missing part would read as grey. */
export async function decodePhoto(bytes: Buffer, name: string): Promise<Photo> {
  try {
    const { data, info } = await loadSharp()(bytes, {
      limitInputPixels: MOST_PIXELS,
      failOn: 'truncated',
      autoOrient: true,
    })
      .flatten({ background: '#808080' })
      .toColourspace('srgb')
      .raw({ depth: 'uchar' })
      .toBuffer({ resolveWithObject: true });
    return { width: info.width, height: info.height, data };
  } catch (error) {
    const cause = messageOf(error).split('\n')[0];
    throw new InputError(
      `${name}: not a usable photograph: ${cause.includes('pixel limit') ? 'it has over 120 million pixels' : cause}`,
    );
  }
}

export function encodePhoto({ width, height, data }: Photo): ReturnType<ReturnType<typeof loadSharp>> {
  return loadSharp()(data, { raw: { width, height, channels: 3 } });
}

/** A coordinate as a place among the centres of `extent` pixels. Pixel 0 covers 0 to 1, and beyond the edges the edge goes on. */
export function amongCentres(at: number, extent: number): number {
  return at < 0.5 ? 0 : at > extent - 0.501 ? extent - 1.001 : at - 0.5;
}

/** Between the byte at `top` and the same channel of the pixels to its right and below. A row has `row` bytes. */
export function blend(data: Uint8Array, top: number, row: number, across: number, down: number): number {
  const upper = data[top] + (data[top + 3] - data[top]) * across;
  return upper + (data[top + row] + (data[top + row + 3] - data[top + row]) * across - upper) * down;
}

/** One channel at a point, between pixels too. */
export function sampleAt({ width, height, data }: Photo, channel: number, x: number, y: number): number {
  const u = amongCentres(x, width);
  const v = amongCentres(y, height);
  return blend(data, ((v | 0) * width + (u | 0)) * 3 + channel, width * 3, u - (u | 0), v - (v | 0));
}

const LINEAR = Float32Array.from({ length: 1021 }, (_, i) => (i / 1020) ** 2.2);

export function coded(light: number): number {
  return 255 * light ** (1 / 2.2);
}

/** From a coded level, 0 to 255, to light, 0 to 1, as if the gamma were 2.2. Only tone.ts knows better. */
export function linear(level: number): number {
  return LINEAR[(level * 4 + 0.5) | 0];
}
