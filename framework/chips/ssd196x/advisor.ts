/** What the registers can add to the diagnosis of a wrong picture. */
import { hex } from '../../base/words';
import { distort } from '../../bus/pins/data-faults';
import type { Precision } from '../../compare/compare';
import type { Advisor } from '../../compare/diagnose';
import { ColourFrame } from '../../glass/colour-frame';
import { FORMATS, pack, unpack, type PixelFormat } from '../parts/pixel-formats';
import type { Board } from './board';
import type { Chip } from './chip';
import { precisionOf } from './output';

export function advisorFor(board: Board, { registers, memory }: Chip): Advisor {
  const { format } = registers.get('pixelFormat');

  let precision: Precision | undefined;

  /** The picture that results when words for `sentAs` are changed on the way and then taken as the chip's format. */
  const arriving = (expected: ColourFrame, sentAs: PixelFormat, change: (word: number) => number): ColourFrame => {
    const pixels = memory.pixels.slice(0, expected.pixels.length);
    pixels.set(unpack(pack(expected.pixels, sentAs).map(change), format).subarray(0, pixels.length));
    return new ColourFrame(expected, pixels);
  };

  return {
    get precision() {
      return (precision ??= precisionOf(board, registers, memory.written));
    },
    whyUniform: () =>
      registers.modes.deepSleep
        ? 'the chip is in deep sleep'
        : registers.modes.displayOn
          ? undefined
          : 'the display is off (send 29)',
    outputOf: (line, index) => `the panel's ${line === 'column' ? 'source' : 'gate'} line ${index}`,
    addressRemedy: (bits) =>
      `send 36 ${hex(registers.bytes('addressMode')[0] ^ bits)}${bits & 0xe0 ? ' before the pixels' : ''}`,
    whyGarbled(expected, shows) {
      if (!(format in FORMATS)) return undefined;
      const wired = 2 ** board.bus.width - 1;
      for (const sentAs of Object.keys(FORMATS) as PixelFormat[]) {
        const isCut = FORMATS[sentAs].wordBits > board.bus.width;
        if ((sentAs === format && !isCut) || !shows(arriving(expected, sentAs, (word) => word & wired))) continue;
        const message =
          sentAs === format
            ? `The ${format} format needs more than the bus's ${board.bus.width} data lines, so the upper bits are lost.`
            : `The pixels were sent in the ${sentAs} format, but F0 selects ${format}.`;
        return { id: 'pixel-format', message };
      }
      for (let line = 0; line < Math.min(board.bus.width, FORMATS[format].wordBits); line++) {
        const level = ([0, 1] as const).find((each) =>
          shows(arriving(expected, format, (word) => distort({ kind: 'stuck', line, level: each }, word))),
        );
        if (level !== undefined)
          return {
            id: 'stuck-data-line',
            message: `This is how the expected picture arrives if data line D${line} is stuck ${level ? 'high' : 'low'}.`,
          };
      }
      return undefined;
    },
  };
}
