/** Makes bytes of bus cycles: one each in 8-bit mode, and one from two nibbles in 4-bit mode. */
import type { EventKind } from '../../bus/trace';

interface Half {
  readonly kind: EventKind;
  readonly word: number;
}

/** The chip pulls D0 to D3 up, so in 8-bit mode on four lines the nibble 2 is the byte 2F. */
export function pulledUp(word: number, wiredLines: number): number {
  return wiredLines === 4 ? word | 0x0f : word;
}

export class Pairing {
  /** The first nibble of a byte, while the second is still to come. */
  half?: Half;

  constructor(public wiredLines: number) {}

  /** The byte that this cycle completes, if it does. */
  take(kind: EventKind, word: number, dataBits: 4 | 8): number | undefined {
    if (dataBits === 8) return pulledUp(word, this.wiredLines);
    const first = this.half;
    this.half = first ? undefined : { kind, word };
    return first && (first.word & 0xf0) | (word >> 4);
  }
}
