/** A display's own I2C interface, as the SSD1306 has it: a control byte says whether what follows is commands or data. */
import { hex } from '../../base/words';
import type { Violation } from '../findings';
import type { EventKind } from '../trace';

/** Bit 7 says that only one byte follows before the next control byte. Bit 6 is D/C. */
export const CONTROL = { command: 0x00, data: 0x40, single: 0x80 };

/** The addresses that such chips can be strapped to. */
export const DISPLAY_ADDRESSES = { least: 0x3c, most: 0x3f };

/** One end of an I2C bus. */
export interface I2cTarget {
  /** A transfer to it begins. */
  start(): void;
  write(byte: number, at: number): void;
  /** `seen` is what a capture shows it to have answered. */
  read(at: number, seen?: number): number;
}

export interface ByteSink {
  /** Gives the chip's answer to a read. */
  cycle(kind: EventKind, word: number, at: number): number;
  report(violation: Violation, at: number): void;
}

function strayControl(byte: number): Violation {
  const message = `A transfer has ${hex(byte)} where its control byte belongs, and the chip keeps only the top two bits. Start each transfer with 00 for commands, or 40 for data.`;
  return { rule: 'control-byte', severity: 'warning', message: () => message };
}

export class ControlBytes implements I2cTarget {
  /** Undefined when a control byte is due. */
  private control?: number;

  constructor(private readonly sink: ByteSink) {}

  start(): void {
    this.control = undefined;
  }

  write(byte: number, at: number): void {
    const { control, sink } = this;
    if (control === undefined) {
      if (byte & ~(CONTROL.single | CONTROL.data)) sink.report(strayControl(byte), at);
      this.control = byte;
      return;
    }
    if (control & CONTROL.single) this.control = undefined;
    sink.cycle(control & CONTROL.data ? 'data' : 'command', byte, at);
  }

  read(at: number, seen = 0): number {
    return this.sink.cycle('status', seen, at);
  }
}
