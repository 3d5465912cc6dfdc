import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type Sharp from 'sharp';
import { InputError, messageOf } from '../errors';
import { fileError } from '../input/files';
import { Frame } from './frame';

/** Loaded on first use, since most runs touch no PNG. */
function loadSharp(): typeof Sharp {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- import() is not available in Jest's sandbox
  return require('sharp');
}

export function isPng(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === '\x89PNG';
}

/** Dark is on, and transparent is off. A mid-grey pixel could mean either, so it is refused. */
export async function parsePng(bytes: Buffer, file: string): Promise<Frame> {
  const sharp = loadSharp();
  const { data, info } = await sharp(bytes, { limitInputPixels: 4096 * 4096 })
    .flatten({ background: '#ffffff' })
    .toColourspace('b-w')
    .raw({ depth: 'uchar' })
    .toBuffer({ resolveWithObject: true })
    .catch((error: unknown) => {
      throw new InputError(`${file}: not a usable PNG: ${messageOf(error).split('\n')[0]}`);
    });
  return Frame.from(info, (x, y) => {
    const level = data[(y * info.width + x) * info.channels];
    if (level >= 64 && level < 192) {
      throw new InputError(`${file}: pixel ${x},${y} is grey (${level} of 255): use black for on and white for off`);
    }
    return level < 64;
  });
}

/** One PNG pixel a glass pixel, black where it is driven. */
export async function writePng(frame: Frame, file: string): Promise<void> {
  const sharp = loadSharp();
  const levels = frame.pixels.map((pixel) => (pixel ? 0 : 255));
  const png = await sharp(levels, { raw: { width: frame.width, height: frame.height, channels: 1 } })
    .toColourspace('b-w')
    .png()
    .toBuffer();
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, png);
  } catch (error) {
    throw fileError(file, error);
  }
}
