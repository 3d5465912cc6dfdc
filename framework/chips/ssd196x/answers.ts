import { backlightOf } from './clocks';
import type { Registers } from './registers';
import { gpioLevels, type Beam } from './signals';

/** 0B does not give the two flips. */
export function addressModeAsRead(registers: Registers): number[] {
  return [registers.bytes('addressMode')[0] & 0xfc];
}

/** What a read command gives. There is no dummy word. */
export function answerTo(name: string, registers: Registers, beam: Beam, isLocked: boolean): readonly number[] {
  const { idle, partial, awake, scrolling, displayOn, inverted, tearOn } = registers.modes;
  const byte = (...bits: boolean[]): number => bits.reduce((sum, bit) => sum * 2 + Number(bit), 0) << (8 - bits.length);
  const stored = registers.bytes(name);
  switch (name) {
    case 'powerMode':
      return [byte(false, idle, partial, awake, !partial && !scrolling, displayOn)];
    case 'addressMode':
      return addressModeAsRead(registers);
    case 'displayMode':
      return [byte(scrolling, false, inverted) | (Number(registers.get('gammaCurve').curve) || 0)];
    case 'tearStatus':
      return [byte(tearOn)];
    case 'scanline':
      return displayOn ? [beam.line >> 8, beam.line & 0xff] : [0, 0];
    case 'deviceDescriptor':
      return [0x01, 0x57, 0x61, 0x01, 0xff];
    case 'gpioStatus':
      return [gpioLevels(registers, beam)];
    case 'pllStatus':
      return [isLocked ? 0x04 : 0];
    case 'pwm':
      return [...stored, registers.get('pwm').byDbc ? Math.round(255 * backlightOf(registers)) : 0];
    case 'dbc':
      return [stored[0] | 0x02];
    case 'pllMn':
      return [stored[0], (stored[1] & 0x1f) | 0x20, stored[2] & 0x04];
    default:
      return stored;
  }
}
