import type Sharp from 'sharp';

/** Loaded on first use, since most runs touch no picture file. */
export function loadSharp(): typeof Sharp {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- import() is not available in Jest's sandbox
  return require('sharp');
}
