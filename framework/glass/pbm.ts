import { InputError } from '../errors';
import { decodeText, quoted } from '../input/files';
import { Frame } from './frame';

const GAP = String.raw`(?:\s|#[^\n\r]*[\n\r])+`;
const HEADER = new RegExp(String.raw`^\s*[Pp]([14])${GAP}(\d+)${GAP}(\d+)(?:#[^\n\r]*)?\s`);

/** Reads a plain (P1) or raw (P4) portable bitmap. */
export function parsePbm(bytes: Buffer, file: string): Frame {
  const raw = bytes.toString('latin1', 0, 2) === 'P4';
  const text = raw ? bytes.toString('latin1') : decodeText(bytes);
  const header = HEADER.exec(text);
  if (!header) throw new InputError(`${file}:1: not a PBM picture: it must begin with P1 or P4, a width and a height`);
  const [width, height] = [Number(header[2]), Number(header[3])];
  if (width < 1 || height < 1 || width > 4096 || height > 4096) {
    throw new InputError(`${file}: a picture of ${width}x${height} is outside the limits of 1x1 and 4096x4096`);
  }
  const start = header[0].length;

  if (header[1] === '4') {
    const stride = Math.ceil(width / 8);
    const body = bytes.subarray(start);
    if (body.length !== stride * height) {
      throw new InputError(
        `${file}: ${width}x${height} needs ${stride * height} bytes, but the file has ${body.length}`,
      );
    }
    return Frame.from({ width, height }, (x, y) => (body[y * stride + (x >> 3)] & (0x80 >> (x & 7))) !== 0);
  }

  const body = text.slice(start).replace(/#.*/g, '');
  const stray = /[^01\s]/.exec(body);
  if (stray) {
    const line = (header[0] + body.slice(0, stray.index)).split('\n').length;
    throw new InputError(`${file}:${line}: ${quoted(stray[0])} is not a pixel: a plain PBM holds only 0 and 1`);
  }
  const bits = body.replace(/\s/g, '');
  if (bits.length !== width * height) {
    throw new InputError(`${file}: ${width}x${height} needs ${width * height} pixels, but the file has ${bits.length}`);
  }
  return Frame.from({ width, height }, (x, y) => bits[y * width + x] === '1');
}
