import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, messageOf } from '../base/errors';
import { fileError } from '../base/input/files';
import { ColourFrame, type Image } from './colour-frame';
import { Frame } from './frame';
import { loadSharp } from './sharp';
import type { Size } from './transformable';

export function isPng(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === '\x89PNG';
}

/** Transparent pixels are taken as white. */
async function decode(bytes: Buffer, file: string, space: 'b-w' | 'srgb'): Promise<{ data: Buffer; info: Size }> {
  try {
    return await loadSharp()(bytes, { limitInputPixels: 4096 * 4096 })
      .flatten({ background: '#ffffff' })
      .toColourspace(space)
      .raw({ depth: 'uchar' })
      .toBuffer({ resolveWithObject: true });
  } catch (error) {
    throw new InputError(`${file}: not a usable PNG: ${messageOf(error).split('\n')[0]}`);
  }
}

/** Dark is on. A mid-grey pixel could mean either, so it is refused. */
export async function parsePng(bytes: Buffer, file: string): Promise<Frame> {
  const { data, info } = await decode(bytes, file, 'b-w');
  return Frame.from(info, (x, y) => {
    const level = data[y * info.width + x];
    if (level >= 64 && level < 192) {
      throw new InputError(`${file}: pixel ${x},${y} is grey (${level} of 255): use black for on and white for off`);
    }
    return level < 64;
  });
}

export async function parseColourPng(bytes: Buffer, file: string): Promise<ColourFrame> {
  const { data, info } = await decode(bytes, file, 'srgb');
  return ColourFrame.from(info, (x, y) => data.readUIntBE((y * info.width + x) * 3, 3));
}

export function rgbBytes({ pixels }: ColourFrame): Uint8Array {
  const bytes = new Uint8Array(pixels.length * 3);
  for (let i = 0, at = 0; i < pixels.length; i++) {
    bytes[at++] = pixels[i] >> 16;
    bytes[at++] = pixels[i] >> 8;
    bytes[at++] = pixels[i];
  }
  return bytes;
}

/** One PNG pixel a glass pixel. On a mono glass a driven pixel is black. */
export function encodePng(frame: Image): Promise<Buffer> {
  const isMono = frame instanceof Frame;
  const bytes = isMono ? frame.pixels.map((pixel) => (pixel ? 0 : 255)) : rgbBytes(frame);
  return loadSharp()(bytes, { raw: { width: frame.width, height: frame.height, channels: isMono ? 1 : 3 } })
    .toColourspace(isMono ? 'b-w' : 'srgb')
    .png()
    .toBuffer();
}

export async function writePng(frame: Image, file: string): Promise<void> {
  const png = await encodePng(frame);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, png);
  } catch (error) {
    throw fileError(file, error);
  }
}
